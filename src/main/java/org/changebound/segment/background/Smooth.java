package org.changebound.segment.background;

import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * A slope that is a random walk, which makes the fit a cubic smoothing spline (Wahba, 1978). Its
 * constant is one over the time in which the log rate strays from a line by 1.
 */
final class Smooth implements Background {

  @Override
  public String name() {
    return "smooth";
  }

  @Override
  public String description() {
    return "a smooth rise and fall";
  }

  @Override
  public List<Hyperparameter> constants(int rows) {
    return List.of(new Hyperparameter(-FastMath.log(rows / 2.0), -FastMath.log(30.0 * rows), -1.5));
  }

  @Override
  public Dynamics dynamics(double[] constants, int rows) {
    double bend = 3 * FastMath.exp(3 * constants[0]);
    // The prior variance of the first slope is about that of the later ones.
    return new Trend()
        .dynamics(constants, rows)
        .plus(new Dynamics(bend * rows / 10, bend, 0, 0, 1));
  }
}
