package org.changebound.segment.background;

import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * A rate that strays from its level and comes back, as an AR(1) process. Its constants are the
 * standard deviation of one row's move, and its memory; the counts tell these two apart well.
 */
final class Wander implements Background {

  @Override
  public String name() {
    return "wander";
  }

  @Override
  public String description() {
    return "a rate that wanders about its level";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return List.of(
        new Hyperparameter(-2.7, -9, 1),
        new Hyperparameter(2, 0, FastMath.log(Math.max(10, rows / 4.0))));
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    double memory = FastMath.exp(constants[1]);
    return new Dynamics(
        0, 0, 0, FastMath.exp(2 * constants[0]) / -FastMath.expm1(-2 / memory), memory);
  }
}
