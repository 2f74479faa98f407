package org.changebound.study.trial.scenario;

import org.apache.commons.math3.util.FastMath;

/**
 * What every {@link ConfusedShift} of one change needs of its two rates.
 *
 * @param between their geometric mean
 * @param logShares ln(p (1-p)), for the first rate's share p of their sum
 * @param logStep the log of the geometric mean over the first rate
 */
record RatePair(double first, double second, double between, double logShares, double logStep) {
  static RatePair of(double first, double second) {
    double sum = first + second;
    double logFirst = FastMath.log(first / sum);
    double logSecond = FastMath.log(second / sum);
    return new RatePair(
        first,
        second,
        Math.sqrt(first) * Math.sqrt(second),
        logFirst + logSecond,
        (logSecond - logFirst) / 2);
  }

  /** False if a rate has underflowed to 0, which no tilted law can draw. */
  boolean isPositive() {
    return Double.isFinite(logShares);
  }
}
