package org.changebound.study.estimator.exact;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.changebound.numeric.Lanes;
import org.changebound.numeric.Matrices;

/** The method of {@link ChainCovariance}, for series side by side. */
final class LaneCovariance {
  private final LaneChain chain;
  private final SegmentTables segments;
  private final double[][][] probability;
  private final double[][] means;
  // The lower triangle, in the order of time.
  private final double[][][] covariances;
  private final double[][] selected;
  // For each place, and each parameter so far: its mean deviation, times the place's probability.
  private double[][][] atStart;
  private double[][][] atEnd;
  private final double[] deviation;
  private final double[] share;
  private final double[] offset;
  private final double[] chance;

  LaneCovariance(LaneChain chain, double[][][] probability, double[][] means) {
    this.chain = chain;
    this.probability = probability;
    this.means = means;
    segments = chain.segments;
    int lanes = means[0].length;
    covariances =
        IntStream.rangeClosed(1, means.length)
            .mapToObj(row -> new double[row][lanes])
            .toArray(double[][][]::new);
    selected = new double[means.length][means.length];
    atStart = new double[chain.sums.length][means.length - 1][lanes];
    atEnd = new double[chain.sums.length][means.length - 1][lanes];
    deviation = new double[lanes];
    share = new double[lanes];
    offset = new double[lanes];
    chance = new double[lanes];
  }

  void compute() {
    for (double[][] row : covariances) {
      clear(row, row.length);
    }
    for (int k = 0; k <= segments.changes; k++) {
      for (int end = k + 1; k < segments.changes && end <= (k + 1) * segments.tau; end++) {
        clear(atEnd[end], 2 * k + 1);
      }
      for (int start = k; start <= k * segments.tau; start++) {
        if (k > 0) {
          addChange(k, start);
        }
        addRate(k, start);
      }
      double[][][] spare = atStart;
      atStart = atEnd;
      atEnd = spare;
    }
  }

  double[][] of(int lane) {
    int[] inTime = segments.inTime;
    for (int i = 0; i < inTime.length; i++) {
      for (int j = 0; j <= i; j++) {
        selected[inTime[i]][inTime[j]] = covariances[i][j][lane];
        selected[inTime[j]][inTime[i]] = covariances[i][j][lane];
      }
    }
    return selected;
  }

  private void addChange(int k, int place) {
    int at = 2 * k - 1;
    Arrays.fill(deviation, place);
    Matrices.addScaled(deviation, -1, means[segments.inTime[at]], chain.size);
    Lanes.product(atStart[place][at], probability[k][place], deviation, chain.size);
    addProducts(at, atStart[place], at + 1);
  }

  private void addRate(int k, int start) {
    int n = chain.size;
    double[][] earlier = atStart[start];
    double[] total = chain.total[k][start];
    Lanes.quotient(deviation, chain.rateTotal[k][start], total, n);
    Matrices.addScaled(deviation, -1, means[k], n);
    addProducts(2 * k, earlier, 2 * k);

    for (int j = 0; j < 2 * k; j++) {
      Lanes.quotient(earlier[j], earlier[j], total, n);
    }
    Lanes.quotient(share, probability[k][start], total, n);
    Lanes.shifted(offset, chain.sums[start], -segments.terms[k].shape(0), n);
    double[][] row = chain.weights[k][start];
    for (int index = 0; index < row.length; index++) {
      int end = chain.endOf(k, start, index);
      double inverse = segments.inverseExposure[chain.lengthOf(k, start, index)];
      Lanes.product(chance, share, row[index], n);
      deviate(deviation, chain.sums[end], offset, inverse, means[k], n);
      addSquares(covariances[2 * k][2 * k], chance, deviation, means[k], inverse, n);
      if (k < segments.changes) {
        for (int j = 0; j < 2 * k; j++) {
          Lanes.addProduct(atEnd[end][j], earlier[j], row[index], n);
        }
        Lanes.addProduct(atEnd[end][2 * k], chance, deviation, n);
      }
    }
  }

  private void addProducts(int at, double[][] earlier, int count) {
    for (int j = 0; j < count; j++) {
      Lanes.addProduct(covariances[at][j], deviation, earlier[j], chain.size);
    }
  }

  private static void deviate(
      double[] deviation, double[] sums, double[] offset, double inverse, double[] mean, int n) {
    for (int i = 0; i < n; i++) {
      deviation[i] = (sums[i] - offset[i]) * inverse - mean[i];
    }
  }

  /** Given its edges, a rate has the variance of its mean over the exposure. */
  private static void addSquares(
      double[] variance,
      double[] chance,
      double[] deviation,
      double[] mean,
      double inverse,
      int n) {
    for (int i = 0; i < n; i++) {
      variance[i] += chance[i] * (deviation[i] * deviation[i] + (deviation[i] + mean[i]) * inverse);
    }
  }

  private static void clear(double[][] rows, int count) {
    for (int j = 0; j < count; j++) {
      Arrays.fill(rows[j], 0);
    }
  }
}
