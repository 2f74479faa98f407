package org.changebound.study.trial.measure;

/** A measure with one value for a whole series. */
public interface SeriesMeasure extends Measure {

  double value(Comparison trial);

  @Override
  default double value(Comparison trial, int index) {
    return trial.hasAllPlaces() ? value(trial) : Double.NaN;
  }

  @Override
  default int size(int changes) {
    return 1;
  }

  @Override
  default String parameter(int index) {
    return "";
  }
}
