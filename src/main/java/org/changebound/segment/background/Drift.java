package org.changebound.segment.background;

import java.util.List;
import org.apache.commons.math3.util.FastMath;

/** A level that is a random walk. Its constant is the standard deviation of one row's move. */
final class Drift implements Background {

  @Override
  public String name() {
    return "drift";
  }

  @Override
  public String description() {
    return "a random drift";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    double wholeSeries = -FastMath.log(rows) / 2;
    return List.of(new Hyperparameter(wholeSeries - 1, wholeSeries - 7, 0));
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    return new Dynamics(0, 0, FastMath.exp(2 * constants[0]), 0, 1);
  }
}
