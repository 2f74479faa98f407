package org.changebound.segment.background;

import java.util.List;

/** A rate that grows or decays by the same factor in each unit of time. */
final class Trend implements Background {
  // The prior standard deviation of the log rate's rise over the whole series.
  private static final double USUAL_RISE = 1.5;

  @Override
  public String name() {
    return "trend";
  }

  @Override
  public String description() {
    return "a steady trend";
  }

  @Override
  public double cost() {
    return 0;
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return List.of();
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    return new Dynamics(USUAL_RISE * USUAL_RISE / rows / rows, 0, 0, 0, 1);
  }
}
