package org.changebound.segment.laplace;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * Upper limits on the rate inside runs of zero counts, where a normal law of its logarithm has
 * none. The rate is taken to be no lower on the way from a cell to the nearest count.
 */
final class ZeroRuns {
  // Zeros have a chance of 2.5% where so many counts are expected.
  private static final double MOST_EXPECTED = -FastMath.log(0.025);

  private ZeroRuns() {}

  /** No count at all would leave this rate possible, so a lower limit is mere extrapolation. */
  static double leastLimit(PooledRows cells, CountLikelihood law) {
    return MOST_EXPECTED * law.dispersion() / Arrays.stream(cells.exposure).sum();
  }

  /** For each unit of exposure. It is infinite for a cell with a count. */
  static double[] limits(PooledRows cells, CountLikelihood law) {
    double[] limits = new double[cells.size];
    for (int direction : new int[] {1, -1}) {
      boolean afterCount = false;
      double exposure = 0;
      double size = 0;
      for (int i = 0; i < cells.size; i++) {
        int cell = direction > 0 ? i : cells.size - 1 - i;
        boolean counted = law.count(cell) > 0;
        afterCount |= counted;
        exposure = counted ? 0 : exposure + cells.exposure[cell];
        size = counted ? 0 : size + law.trials(cell);
        if (afterCount) {
          limits[cell] = Math.max(limits[cell], limit(exposure / law.dispersion(), size));
        }
      }
    }
    return limits;
  }

  /** Of a negative binomial count, whose size is infinite if it is Poisson. */
  private static double limit(double exposure, double size) {
    if (exposure == 0) {
      return Double.POSITIVE_INFINITY;
    }
    return (Double.isFinite(size) ? size * FastMath.expm1(MOST_EXPECTED / size) : MOST_EXPECTED)
        / exposure;
  }
}
