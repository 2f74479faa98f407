package org.changebound.study.trial.measure;

import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * Two methods' RMSEs over the same trials. Their difference and their ratio have standard errors by
 * the delta method.
 *
 * @param method the mean of its squared errors
 * @param reference the same of the other method
 * @param gap the mean of the first's squared error less the second's
 */
public record PairedRoots(WeightedMean method, WeightedMean reference, WeightedMean gap) {
  /** In samples, for series of about this length. */
  public Measurement difference(double length) {
    double a = Math.sqrt(method.value());
    double b = Math.sqrt(reference.value());
    Measurement squares = Unit.SQUARED_SAMPLES.difference(gap, length);
    if (!(squares.standardError() > 0)) {
      // No trial has told the two apart, or all have by the same. Errors that were never seen could
      // lower the method's mean to 0, and beyond that only raise the reference's.
      double lowest = b * b + squares.low();
      return new Measurement(
          a - b,
          squares.standardError(),
          lowest >= 0 ? Math.sqrt(lowest) - b : -Math.sqrt(-squares.low()),
          Math.sqrt(Math.max(b * b + squares.high(), 0)) - b,
          gap.trials());
    }
    double error = standardError(a == 0 ? 0 : 0.5 / a, b == 0 ? 0 : 0.5 / b);
    return new Measurement(
        a - b,
        error,
        a - b - reach(squares, false) * error,
        a - b + reach(squares, true) * error,
        gap.trials());
  }

  /** The method's over the reference's; empty if either is 0. */
  public Optional<Measurement> ratio(double length) {
    if (method.value() == 0 || reference.value() == 0) {
      return Optional.empty();
    }
    double b = Math.sqrt(reference.value());
    double ratio = Math.sqrt(method.value() / reference.value());
    Measurement squares = Unit.SQUARED_SAMPLES.difference(gap, length);
    if (!(squares.standardError() > 0)) {
      Measurement ends = difference(length);
      return Optional.of(
          new Measurement(
              ratio,
              ends.standardError(),
              Math.max(0, 1 + ends.low() / b),
              1 + ends.high() / b,
              gap.trials()));
    }
    // Of the logarithm, which is nearer to normal.
    double error = standardError(0.5 / method.value(), 0.5 / reference.value());
    return Optional.of(
        new Measurement(
            ratio,
            ratio * error,
            ratio * FastMath.exp(-reach(squares, false) * error),
            ratio * FastMath.exp(reach(squares, true) * error),
            gap.trials()));
  }

  /**
   * Of p times the first mean less q times the second. The gap's variance gives their covariance.
   */
  private double standardError(double p, double q) {
    double variance =
        p * q * gap.variance() + (p - q) * (p * method.variance() - q * reference.variance());
    double n = (double) gap.trials();
    return Math.sqrt(Math.max(variance, 0) * n / (n - 1));
  }

  /** In standard errors, as far as the gap's own interval reaches, which follows its tails. */
  private static double reach(Measurement squares, boolean up) {
    return Math.abs((up ? squares.high() : squares.low()) - squares.value())
        / squares.standardError();
  }
}
