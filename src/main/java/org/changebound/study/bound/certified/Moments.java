package org.changebound.study.bound.certified;

import org.changebound.numeric.Matrices;

/** For each parameter, the sum of a value over some trials, and the sum of its square. */
public record Moments(double[] sums, double[] squares) {
  // Under this, squares could underflow, and the spread would look smaller than it is.
  private static final double LEAST_MEAN = 1e-140;

  static Moments none(int dimension) {
    return new Moments(new double[dimension], new double[dimension]);
  }

  /** Adds one trial's value, in place. */
  void add(int parameter, double value) {
    sums[parameter] += value;
    squares[parameter] += value * value;
  }

  Moments plus(Moments other) {
    var total = new Moments(sums.clone(), squares.clone());
    Matrices.addScaled(total.sums, 1, other.sums, sums.length);
    Matrices.addScaled(total.squares, 1, other.squares, sums.length);
    return total;
  }

  double mean(int parameter, long trials) {
    double mean = sums[parameter] / (double) trials;
    return mean < LEAST_MEAN ? 0 : mean;
  }

  /** With the divisor n. */
  double deviation(int parameter, long trials) {
    double mean = mean(parameter, trials);
    return mean == 0
        ? 0
        : Math.sqrt(Math.max(squares[parameter] / (double) trials - mean * mean, 0));
  }

  double lowerLimit(int parameter, long trials, double delta) {
    double mean = mean(parameter, trials);
    return mean == 0 ? 0 : BettingLimit.under(mean, deviation(parameter, trials), trials, delta);
  }
}
