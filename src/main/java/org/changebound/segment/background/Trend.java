package org.changebound.segment.background;

import java.util.List;
import org.changebound.segment.model.JumpPrior;

/**
 * A rate that grows or decays by the same factor in each unit of time. Its rise over the whole
 * series has the prior of a step's jump, so neither wins a move by being expected at its size.
 */
final class Trend implements Background {
  @Override
  public String name() {
    return "trend";
  }

  @Override
  public String description() {
    return "a steady trend";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return List.of();
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    return new Dynamics(JumpPrior.SPANNING.widest() / rows / rows, 0, 0, 0, 1);
  }
}
