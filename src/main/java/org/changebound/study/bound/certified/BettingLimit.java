package org.changebound.study.bound.certified;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * A lower confidence limit on the mean of values that are never negative, whatever their law.
 *
 * <p>For a stake s, the product of 1 + s (x/m - 1) over the values is a fair game if m is their
 * mean, so by Ville's inequality it reaches 1/delta with a chance of at most delta, ever. Sampling
 * may thus stop at any time, and a value's law may depend on the values before it, if its mean is
 * never higher. The product is bounded from two sums by ln(1 + s y) &gt;= s y - psi y^2 for y &gt;=
 * -1 (Fan, Grama and Liu, 2015). Waudby-Smith and Ramdas (2024) survey such bounds.
 */
final class BettingLimit {
  // The bets tried. The smallest suits n c^2 = 4e11, for a coefficient of variation c.
  private static final double[] STAKES =
      IntStream.range(0, 32).mapToDouble(j -> 0.5 * FastMath.pow(2, -j / 2.0)).toArray();
  private static final double[] PSI =
      Arrays.stream(STAKES).map(stake -> -FastMath.log1p(-stake) - stake).toArray();

  private BettingLimit() {}

  /**
   * The limit, which is above the true mean with a chance of at most delta; 0 if there is none.
   *
   * @param deviation the standard deviation, with the divisor n
   */
  static double under(double mean, double deviation, long n, double delta) {
    double spread = deviation / mean * (deviation / mean);
    double needed = FastMath.log(STAKES.length / delta) / (double) n;
    double leastExcess = Double.POSITIVE_INFINITY;
    for (int j = 0; j < STAKES.length; j++) {
      // With the mean 1 + e times the limit: stake e - psi (e^2 + spread (1 + e)^2) = needed.
      double psi = PSI[j];
      double slope = STAKES[j] - 2 * psi * spread;
      double constant = needed + psi * spread;
      double discriminant = slope * slope - 4 * psi * (1 + spread) * constant;
      if (slope > 0 && discriminant >= 0) {
        leastExcess = Math.min(leastExcess, 2 * constant / (slope + Math.sqrt(discriminant)));
      }
    }
    return mean / (1 + leastExcess);
  }
}
