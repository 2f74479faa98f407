package org.changebound.study.trial.measure;

import org.changebound.study.estimator.exact.PlaceLaw;

/** Whether a reported change lies within the margin of a true one, ends included. */
final class Hits implements ChangeMeasure.WithBest {
  @Override
  public String name() {
    return "hits";
  }

  @Override
  public String title() {
    return "Share of hits";
  }

  @Override
  public Unit unit() {
    return Unit.SHARE;
  }

  @Override
  public double value(Comparison trial, int change) {
    if (!trial.hasAllPlaces()) {
      return Double.NaN;
    }
    return Comparison.distance(trial.truePlaces()[change], trial.reportedPlaces()) <= trial.margin()
        ? 1
        : 0;
  }

  @Override
  public double best(PlaceLaw posterior, int margin) {
    return posterior.heaviestWindow(margin);
  }
}
