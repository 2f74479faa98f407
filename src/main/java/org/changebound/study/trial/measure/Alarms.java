package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;

/**
 * Whether any change is reported: the false-alarm rate without a true change, and the power with
 * one.
 */
final class Alarms implements SeriesMeasure {
  @Override
  public String name() {
    return "alarms";
  }

  @Override
  public String title() {
    return "Share with an alarm";
  }

  @Override
  public Unit unit() {
    return Unit.SHARE;
  }

  @Override
  public double ideal(int index, Scenario scenario) {
    return scenario.shape().map(shape -> shape.changes() > 0 ? 1.0 : 0.0).orElse(Double.NaN);
  }

  @Override
  public double value(Comparison trial) {
    return trial.reportedPlaces().length > 0 ? 1 : 0;
  }
}
