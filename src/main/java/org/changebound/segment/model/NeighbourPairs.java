package org.changebound.segment.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.series.Observations;

/**
 * Each row compared with the one some rows before it. A change spoils only a few of these terms.
 * For Poisson counts each has a mean of exactly 1, and their sum a variance of under 3 for each.
 */
public final class NeighbourPairs {
  // An excess of variance under this invents no change, and is what many real ones give.
  private static final double LEAST_EXCESS = 0.015;

  private final double[] terms;
  private int size;
  private double totalCount;
  private double totalExposure;

  public NeighbourPairs(Observations data, int lag) {
    int[] seen = IntStream.range(0, data.rows()).filter(row -> data.exposure()[row] > 0).toArray();
    terms = new double[seen.length];
    for (int i = lag; i < seen.length; i++) {
      double sum = (double) (data.counts()[seen[i]] + data.counts()[seen[i - lag]]);
      double exposure = data.exposure()[seen[i]] + data.exposure()[seen[i - lag]];
      double share = data.exposure()[seen[i]] / exposure;
      if (sum > 0 && share < 1) {
        double excess = (double) data.counts()[seen[i]] - sum * share;
        terms[size++] = excess * excess / (sum * share * (1 - share));
        totalCount += sum;
        totalExposure += exposure;
      }
    }
  }

  public DoubleStream terms() {
    return Arrays.stream(terms, 0, size);
  }

  /** The number of pairs; those without a count are left out. */
  public int size() {
    return size;
  }

  /**
   * Given their sum, two negative binomial rows are beta-binomial, which gives the size by moments.
   * Infinite unless the rows scatter more than Poisson ones do.
   *
   * @param factor of every count, which is taken out first
   */
  public double negativeBinomialSize(double factor) {
    double excess = terms().sum() / factor - size;
    double room = totalCount / factor - size;
    if (excess < Math.max(1.5 * Math.sqrt(3.0 * size), LEAST_EXCESS * size) || room <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(0.05, room / excess - 1) * factor * size / totalExposure;
  }
}
