package org.changebound.study.estimator.likelihood;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Ties;

/**
 * What a segment of one series costs: minus its greatest Poisson log likelihood, over that of the
 * series' mean rate.
 *
 * <p>Positions count from the series' end. A search then decides the first change last, and so can
 * give a tie to the earliest.
 */
final class SegmentCosts {
  private static final double[] LOGS =
      IntStream.range(0, 1 << 15).mapToDouble(FastMath::log).toArray();
  // A difference of two tabulated logarithms is rounded like a number of about this size.
  private static final double TABLE_ROUNDING = 11;

  final int length;
  final double meanRate;
  private final double[] sums;
  private final double logMeanRate;
  private final boolean tabulated;

  SegmentCosts(int[] counts) {
    length = counts.length;
    sums = new double[length + 1];
    for (int t = 0; t < length; t++) {
      sums[t + 1] = sums[t] + counts[length - 1 - t];
    }
    meanRate = Math.max(sums[length], 1) / length;
    logMeanRate = FastMath.log(meanRate);
    tabulated = Math.max(sums[length], length) < LOGS.length;
  }

  double count(int from, int to) {
    return sums[to] - sums[from];
  }

  /** ln of a segment's mean count over the series'; minus infinity if it has no count. */
  double logRate(int from, int to) {
    double count = count(from, to);
    return tabulated
        ? LOGS[(int) count] - LOGS[to - from] - logMeanRate
        : FastMath.log(count / ((to - from) * meanRate));
  }

  double cost(int from, int to, double logRate) {
    double count = count(from, to);
    return count == 0 ? 0 : -count * logRate;
  }

  double cost(int from, int to) {
    return cost(from, to, logRate(from, to));
  }

  /** By how much rounding can part two equal totals of about this size. */
  double tolerance(double total) {
    return -Ties.threshold(0, Math.abs(total) + sums[length] * (tabulated ? TABLE_ROUNDING : 1));
  }
}
