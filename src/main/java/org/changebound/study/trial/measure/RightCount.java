package org.changebound.study.trial.measure;

/** Whether the number of changes is right. */
final class RightCount implements SeriesMeasure {
  @Override
  public String name() {
    return "right-count";
  }

  @Override
  public String title() {
    return "Share with the right count";
  }

  @Override
  public Unit unit() {
    return Unit.SHARE;
  }

  @Override
  public double value(Comparison trial) {
    return trial.surplus() == 0 ? 1 : 0;
  }
}
