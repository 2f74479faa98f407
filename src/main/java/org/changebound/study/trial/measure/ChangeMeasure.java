package org.changebound.study.trial.measure;

import org.changebound.study.estimator.exact.PlaceLaw;

/** A measure with one value for each true change, whose index counts from 0. */
public interface ChangeMeasure extends Measure {

  /** One with a best possible value, where the places have a known law. */
  interface WithBest extends ChangeMeasure {
    /** What the best guess of a change is expected to score, given the series. */
    double best(PlaceLaw posterior, int margin);
  }

  @Override
  default int size(int changes) {
    return changes;
  }

  @Override
  default String parameter(int index) {
    return "t" + (index + 1);
  }
}
