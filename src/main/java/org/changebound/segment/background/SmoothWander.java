package org.changebound.segment.background;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A rate that wanders about a smooth course, as with weather on top of a slow growth. */
final class SmoothWander implements Background {
  private final Background course = new Smooth();
  private final Background wander = new Wander();

  @Override
  public String name() {
    return "both";
  }

  @Override
  public String description() {
    return "a rate that wanders about a smooth course";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return Stream.concat(course.constants(rows).stream(), wander.constants(rows).stream()).toList();
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    return course
        .dynamics(constants, rows)
        .plus(wander.dynamics(Arrays.copyOfRange(constants, 1, constants.length), rows));
  }
}
