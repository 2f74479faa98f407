package org.changebound.segment.model;

/**
 * How counts scatter about their rate: the variance of a unit of exposure is dispersion * rate * (1
 * + rate / size). A finite size makes them negative binomial. A negative one makes them binomial,
 * with -size trials in a unit of exposure. A dispersion is a quasi-likelihood: each row counts for
 * that much less.
 */
public record Noise(double dispersion, double size) {
  public static final Noise POISSON = scaled(1);

  public static Noise scaled(double dispersion) {
    return new Noise(dispersion, Double.POSITIVE_INFINITY);
  }

  public static Noise binomial(double ceiling) {
    return new Noise(1, -ceiling);
  }

  public boolean isNegativeBinomial() {
    return size > 0 && Double.isFinite(size);
  }

  public boolean isBinomial() {
    return size < 0;
  }

  /** The highest rate that binomial counts can have. */
  public double ceiling() {
    return -size;
  }

  public Evidence evidence(RunningTotals totals, RatePrior prior) {
    return isBinomial()
        ? new OutcomeEvidence(totals, ceiling())
        : new MixtureEvidence(totals, prior, this);
  }

  /** The variance over the mean. */
  public double excessAt(double rate) {
    return dispersion * (1 + rate / size);
  }
}
