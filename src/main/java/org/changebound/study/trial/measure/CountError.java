package org.changebound.study.trial.measure;

/** The reported number of changes less the true one. */
final class CountError implements SeriesMeasure {
  @Override
  public String name() {
    return "count-error";
  }

  @Override
  public String title() {
    return "Changes reported less true";
  }

  @Override
  public Unit unit() {
    return Unit.SIGNED_CHANGES;
  }

  @Override
  public double value(Comparison trial) {
    return trial.surplus();
  }
}
