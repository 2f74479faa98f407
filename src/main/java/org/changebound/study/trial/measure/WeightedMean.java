package org.changebound.study.trial.measure;

/**
 * The mean sum(w x) / sum(w) of some trials, and its 95% intervals.
 *
 * @param effectiveTrials the number of equal weights that would do as well (Kish, 1965)
 * @param variance of the mean, by the delta method; 0 if the values are all the same
 * @param skew how fast that variance grows with the true mean: the third central moment over the
 *     second
 * @param carriers the effective number of trials that the variance comes from
 */
public record WeightedMean(
    long trials,
    double effectiveTrials,
    double value,
    double variance,
    double skew,
    double carriers) {
  /** The normal quantile of a two-sided 95% interval. */
  public static final double Z_95 = 1.959963984540054;

  // An event that was never seen is expected at most so often, at the 97.5% level: -ln 0.025.
  private static final double UNSEEN_EVENTS = 3.689;

  private static final double FEW_CARRIERS = 8;

  public record Interval(double low, double high) {}

  /** NaN for a single trial. */
  public double standardError() {
    return trials < 2 ? Double.NaN : Math.sqrt(variance * (double) trials / (double) (trials - 1));
  }

  /**
   * For values that are 0 or 1: Wilson's interval with a continuity correction (Newcombe, 1998),
   * which holds near 0 and 1 too. Weights enter through an effective number of trials (Korn and
   * Graubard, 1998). That is never taken above Kish's, since events of great weight may be unseen.
   */
  public Interval shareInterval() {
    double n =
        variance == 0 ? effectiveTrials : Math.min(value * (1 - value) / variance, effectiveTrials);
    return new Interval(wilsonLow(value, n), 1 - wilsonLow(1 - value, n));
  }

  /**
   * Student's interval, with the degrees of freedom that the variance's own spread gives
   * (Satterthwaite, 1946), so that it widens where a few trials carry that. On the side of a long
   * tail it reaches as far as a score interval whose variance is linear in the mean.
   *
   * @param largestStep how far an unusual value could lie from the rest; used only if all were the
   *     same
   * @param tail the factor on the skew while few trials carry the variance, since the largest
   *     values are then often missing
   */
  public Interval interval(double largestStep, double tail) {
    if (variance == 0) {
      double reach = largestStep * Math.min(1, UNSEEN_EVENTS / effectiveTrials);
      return new Interval(value - reach, value + reach);
    }
    double n = (double) trials;
    // Fourth powers can overflow or cancel, and then the worst is assumed.
    double few = carriers >= 1 ? Math.min(carriers, n) : 1;
    double quantile = studentQuantile(Math.min(n - 1, 2 / (1 / few - 1 / n)));
    double largestSkew = Math.sqrt(variance);
    double shift =
        (1 + (tail - 1) * Math.min(1, FEW_CARRIERS / few))
            * quantile
            * quantile
            / 2
            * (Double.isNaN(skew) ? 0 : Math.max(-largestSkew, Math.min(largestSkew, skew)));
    double spread = quantile * standardError();
    double reach = Math.sqrt(spread * spread + shift * shift);
    return new Interval(
        value - Math.max(spread, reach - shift), value + Math.max(spread, reach + shift));
  }

  private static double wilsonLow(double share, double n) {
    double p = share - 0.5 / n;
    double z2 = Z_95 * Z_95;
    return p <= 0
        ? 0
        : (p + z2 / (2 * n) - Z_95 * Math.sqrt((p * (1 - p) + z2 / (4 * n)) / n)) / (1 + z2 / n);
  }

  /**
   * The 97.5% quantile, by Fisher's series (Abramowitz and Stegun, 26.7.5). It is 1% low at two
   * degrees, and 11% at one.
   */
  private static double studentQuantile(double degrees) {
    return Z_95
        + (2.37227 + (2.82250 + (2.55585 + 1.58953 / degrees) / degrees) / degrees) / degrees;
  }
}
