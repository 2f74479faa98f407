package org.changebound.segment.model;

/**
 * How counts scatter about their rate: the variance of a unit of exposure is dispersion * rate * (1
 * + rate / size). A finite size makes them negative binomial. A dispersion is a quasi-likelihood:
 * each row counts for that much less.
 */
public record Noise(double dispersion, double size) {
  public static final Noise POISSON = scaled(1);

  public static Noise scaled(double dispersion) {
    return new Noise(dispersion, Double.POSITIVE_INFINITY);
  }

  public boolean isNegativeBinomial() {
    return Double.isFinite(size);
  }

  /** The variance over the mean. */
  public double excessAt(double rate) {
    return dispersion * (1 + rate / size);
  }
}
