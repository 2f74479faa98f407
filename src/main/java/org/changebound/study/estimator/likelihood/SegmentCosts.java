package org.changebound.study.estimator.likelihood;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.IntConversions;
import org.changebound.numeric.Logarithms;
import org.changebound.numeric.Ties;

/**
 * What a segment of one series costs: minus its greatest Poisson log likelihood, but for a term
 * that adds up to the same for every segmentation.
 *
 * <p>Positions count from the series' end. A search then decides the first change last, and so can
 * give a tie to the earliest.
 */
final class SegmentCosts {
  private static final int TABLE = 1 << 15;
  // A count of 0 is given the logarithm 0, so that it costs nothing without a branch.
  private static final double[] LOGS =
      IntStream.range(0, TABLE).mapToDouble(n -> n == 0 ? 0 : FastMath.log(n)).toArray();
  // Under this total, a log rate is the difference of two logarithms, which is quick. That is
  // rounded like a number of about the second size.
  private static final long MOST_FOR_DIFFERENCES = 1 << 23;
  private static final double DIFFERENCE_ROUNDING = 16;

  final int length;
  // Rates are counted in this unit: 1, or for large counts the series' mean, which keeps digits.
  private final double unit;
  private final long[] sums;
  private final boolean byDifference;
  private final boolean tabulated;
  private final double rounding;

  SegmentCosts(int[] counts) {
    length = counts.length;
    sums = new long[length + 1];
    for (int t = 0; t < length; t++) {
      sums[t + 1] = sums[t] + counts[length - 1 - t];
    }
    byDifference = sums[length] < MOST_FOR_DIFFERENCES;
    tabulated = Math.max(sums[length], length) < TABLE;
    unit = byDifference ? 1 : (double) sums[length] / length;
    rounding = (double) sums[length] * (byDifference ? DIFFERENCE_ROUNDING : 1);
  }

  long count(int from, int to) {
    return sums[to] - sums[from];
  }

  /** ln of a segment's mean count in the unit. It has no meaning for a count of 0. */
  double logRate(int from, int to) {
    long count = count(from, to);
    if (tabulated) {
      // The masks spare the checks of the indices.
      return LOGS[(int) count & (TABLE - 1)] - LOGS[(to - from) & (TABLE - 1)];
    }
    return byDifference
        ? log((int) count) - log(to - from)
        : logRatio((double) Math.max(count, 1), (to - from) * unit);
  }

  /** Near 1, where large counts put most ratios, FastMath takes a path that is far slower. */
  private static double logRatio(double over, double under) {
    double x = (over - under) / (over + under);
    double square = x * x;
    return square < 1e-4
        ? 2 * x * (1 + square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7))))
        : FastMath.log(over / under);
  }

  private static double log(int n) {
    return n < TABLE ? LOGS[n] : Logarithms.of(n);
  }

  double cost(int from, int to) {
    return -IntConversions.asDouble(count(from, to)) * logRate(from, to);
  }

  /** By how much rounding can part two equal totals of about this size. */
  double tolerance(double total) {
    return -Ties.threshold(0, Math.abs(total) + rounding);
  }
}
