package org.changebound.plan;

import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.measure.SeriesMeasure;
import org.changebound.study.trial.measure.Unit;

/** The distance from the true change to the nearest reported one, over the trials with an alarm. */
final class NearestChange implements SeriesMeasure {
  @Override
  public String name() {
    return "nearest";
  }

  @Override
  public String title() {
    return "Distance to the nearest change (samples)";
  }

  @Override
  public Unit unit() {
    return Unit.SAMPLES;
  }

  @Override
  public double value(Comparison trial) {
    return trial.reportedPlaces().length == 0
        ? Double.NaN
        : Comparison.distance(trial.truePlaces()[0], trial.reportedPlaces());
  }
}
