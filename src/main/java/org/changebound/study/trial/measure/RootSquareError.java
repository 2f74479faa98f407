package org.changebound.study.trial.measure;

import org.changebound.study.estimator.exact.PlaceLaw;

/** The root-mean-square error of a change, over the trials with the right count. */
final class RootSquareError implements ChangeMeasure.WithBest {
  @Override
  public String name() {
    return "rmse";
  }

  @Override
  public String title() {
    return "RMSE (samples)";
  }

  @Override
  public Unit unit() {
    return Unit.SQUARED_SAMPLES;
  }

  @Override
  public double value(Comparison trial, int change) {
    return trial.error(change) * trial.error(change);
  }

  @Override
  public double best(PlaceLaw posterior, int margin) {
    return posterior.variance();
  }
}
