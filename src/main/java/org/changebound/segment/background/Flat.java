package org.changebound.segment.background;

import java.util.List;

/** A rate that stays where its last step left it. */
final class Flat implements Background {

  @Override
  public String name() {
    return "flat";
  }

  @Override
  public String description() {
    return "a flat rate";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return List.of();
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    return Dynamics.NONE;
  }
}
