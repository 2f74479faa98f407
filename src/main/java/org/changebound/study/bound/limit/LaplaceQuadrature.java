package org.changebound.study.bound.limit;

import org.apache.commons.math3.util.FastMath;

/**
 * The trapezoid rule in ln u for 1/S = integral of exp(-u S) du, on nodes a factor of 3 apart.
 *
 * <p>By Poisson summation, the whole ladder's relative error is at most 2 sum_k |Gamma(1 + 2 pi i k
 * / ln 3)|, whatever S is. Its terms are positive, so leaving rungs out only lowers the sum.
 */
final class LaplaceQuadrature {
  static final double STEP = FastMath.log(3);

  /** Above that error, which is 0.00151. */
  static final double ERROR = 0.0016;

  // Past this exp(-y) counts as 0.
  private static final double DEAD = 40;
  private static final double SERIES_BELOW = 1e-4;

  /** For each node (rung) that still counts: u times the likelihood, and exp of minus that. */
  final double[] y;

  final double[] decay;

  LaplaceQuadrature(int rungs) {
    y = new double[rungs];
    decay = new double[rungs];
  }

  /** Fills the rungs from the logarithm of the first one's y, and returns how many are live. */
  int climb(double logFirst) {
    double value = FastMath.exp(logFirst);
    double decayed = 1;
    int rung = 0;
    for (; rung < y.length && value < DEAD; rung++, value *= 3) {
      if (value < SERIES_BELOW) {
        decayed = 1 - value * (1 - value * (0.5 - value / 6));
      } else {
        decayed = rung == 0 ? FastMath.exp(-value) : decayed * decayed * decayed;
      }
      y[rung] = value;
      decay[rung] = decayed;
    }
    return rung;
  }
}
