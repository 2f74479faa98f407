package org.changebound.study.trial.measure;

/** The reported change less the true one, over the trials with the right count. */
final class Bias implements ChangeMeasure {
  @Override
  public String name() {
    return "bias";
  }

  @Override
  public String title() {
    return "Bias (samples)";
  }

  @Override
  public Unit unit() {
    return Unit.SIGNED_SAMPLES;
  }

  @Override
  public double value(Comparison trial, int change) {
    return trial.error(change);
  }
}
