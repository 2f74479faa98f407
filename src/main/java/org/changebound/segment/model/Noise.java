package org.changebound.segment.model;

/**
 * How counts scatter about their rate. A dispersion multiplies their variance, as a
 * quasi-likelihood: each row counts for that much less.
 */
public sealed interface Noise {

  record Poisson(@Override double dispersion) implements Noise {}

  /** The variance in a unit of exposure is dispersion * rate * (1 + rate / size). */
  record NegativeBinomial(@Override double dispersion, @Override double size) implements Noise {
    @Override
    public double excessAt(double rate) {
      return dispersion * (1 + rate / size);
    }
  }

  /** Successes in as many trials as the ceiling, in each unit of exposure. */
  record Binomial(@Override double ceiling) implements Noise {
    @Override
    public double excessAt(double rate) {
      return 1 - rate / ceiling;
    }

    @Override
    public Evidence evidence(RunningTotals totals, RatePrior prior) {
      return new OutcomeEvidence(totals, ceiling);
    }
  }

  /** Negative binomial, or Poisson if the size is infinite. */
  static Noise of(double dispersion, double size) {
    return Double.isFinite(size) ? new NegativeBinomial(dispersion, size) : new Poisson(dispersion);
  }

  default double dispersion() {
    return 1;
  }

  /**
   * The negative binomial's size, which is infinite for counts that scatter no more than Poisson
   * ones.
   */
  default double size() {
    return Double.POSITIVE_INFINITY;
  }

  /** The highest rate that the counts can have. */
  default double ceiling() {
    return Double.POSITIVE_INFINITY;
  }

  /** The variance over the mean. */
  default double excessAt(double rate) {
    return dispersion();
  }

  default Evidence evidence(RunningTotals totals, RatePrior prior) {
    return new MixtureEvidence(totals, prior, this);
  }
}
