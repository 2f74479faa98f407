package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;

/** Whether the estimator failed. Such a trial has no estimate, so the trial loop adds its 1. */
final class Failures implements SeriesMeasure {
  /** Whatever the estimate leaves out. */
  @Override
  public double value(Comparison trial, int index) {
    return 0;
  }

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
