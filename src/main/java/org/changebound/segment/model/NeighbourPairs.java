package org.changebound.segment.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.changebound.segment.series.Observations;

/**
 * Each row compared with the one some rows before it. A change spoils only a few of these terms.
 * For Poisson counts each has a mean of exactly 1, and their sum a variance of under 3 for each.
 */
public final class NeighbourPairs {
  // An excess of variance under this invents no change, and is what many real ones give.
  private static final double LEAST_EXCESS = 0.015;

  private final double[] terms;
  private int size;
  private double totalOfTerms;
  private double totalCount;
  private double totalExposure;

  public NeighbourPairs(Observations data, int lag) {
    long[] counts = data.counts();
    double[] exposure = data.exposure();
    terms = new double[data.rows()];
    // The latest rows that are not missing, in a ring.
    int[] earlier = new int[lag];
    for (int row = 0, seen = 0, slot = 0; row < terms.length; row++) {
      if (exposure[row] > 0) {
        if (seen++ >= lag) {
          add(
              (double) counts[row],
              (double) (counts[row] + counts[earlier[slot]]),
              exposure[row],
              exposure[row] + exposure[earlier[slot]]);
        }
        earlier[slot] = row;
        slot = slot + 1 == lag ? 0 : slot + 1;
      }
    }
  }

  private void add(double count, double sum, double own, double exposure) {
    double share = own / exposure;
    if (sum > 0 && share < 1) {
      double excess = count - sum * share;
      terms[size] = excess * excess / (sum * share * (1 - share));
      totalOfTerms += terms[size++];
      totalCount += sum;
      totalExposure += exposure;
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
    double excess = totalOfTerms / factor - size;
    double room = totalCount / factor - size;
    if (excess < Math.max(1.5 * Math.sqrt(3.0 * size), LEAST_EXCESS * size) || room <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(0.05, room / excess - 1) * factor * size / totalExposure;
  }
}
