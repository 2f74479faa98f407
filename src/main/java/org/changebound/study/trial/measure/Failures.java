package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;

/**
 * Whether the estimator failed. A failure ends its point's trials, so all that are counted have 0.
 */
final class Failures implements SeriesMeasure {
  @Override
  public String name() {
    return "failures";
  }

  @Override
  public String title() {
    return "Share that failed";
  }

  @Override
  public Unit unit() {
    return Unit.SHARE;
  }

  @Override
  public double ideal(int index, Scenario scenario) {
    return 0;
  }

  @Override
  public double value(Comparison trial) {
    return 0;
  }
}
