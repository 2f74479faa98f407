package org.changebound.study.trial.measure;

import org.changebound.study.estimator.exact.PlaceLaw;

/** The mean absolute error of a change, over the trials with the right count. */
final class AbsoluteError implements ChangeMeasure.WithBest {
  @Override
  public String name() {
    return "mae";
  }

  @Override
  public String title() {
    return "Mean absolute error (samples)";
  }

  @Override
  public Unit unit() {
    return Unit.SAMPLES;
  }

  @Override
  public double value(Comparison trial, int change) {
    return Math.abs(trial.error(change));
  }

  @Override
  public double best(PlaceLaw posterior, int margin) {
    return posterior.meanDeviation();
  }
}
