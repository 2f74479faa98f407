package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.changebound.numeric.Lanes;

/** {@link Posterior#placementVariance}, for series side by side. */
final class LaneVariance {
  private final LaneChain chain;
  private final SegmentTables segments;
  private final double[][][] probability;
  private final double[][] means;
  private final double[][] variances;
  private final double[] selected;
  private final double[] squares;
  private final double[] offset;

  LaneVariance(LaneChain chain, double[][][] probability, double[][] means) {
    this.chain = chain;
    this.probability = probability;
    this.means = means;
    segments = chain.segments;
    int lanes = means[0].length;
    variances = new double[means.length][lanes];
    selected = new double[means.length];
    squares = new double[lanes];
    offset = new double[lanes];
  }

  void compute() {
    for (double[] variance : variances) {
      Arrays.fill(variance, 0);
    }
    for (int k = 0; k <= segments.changes; k++) {
      for (int start = k; start <= k * segments.tau; start++) {
        addRate(k, start);
        if (k > 0) {
          addChange(k, start);
        }
      }
    }
  }

  double[] of(int lane) {
    for (int i = 0; i < selected.length; i++) {
      selected[i] = variances[i][lane];
    }
    return selected;
  }

  private void addChange(int k, int place) {
    int change = segments.changeIndex[k - 1];
    Lanes.shifted(offset, means[change], -place, chain.size);
    Lanes.product(squares, offset, offset, chain.size);
    Lanes.addProduct(variances[change], squares, probability[k][place], chain.size);
  }

  private void addRate(int k, int start) {
    int n = chain.size;
    Lanes.shifted(offset, chain.sums[start], -segments.terms[k].shape(0), n);
    Arrays.fill(squares, 0);
    double[][] row = chain.weights[k][start];
    for (int index = 0; index < row.length; index++) {
      double[] sums = chain.sums[chain.endOf(k, start, index)];
      double inverse = segments.inverseExposure[chain.lengthOf(k, start, index)];
      addSquares(squares, row[index], sums, offset, inverse, means[k], n);
    }
    Lanes.quotient(squares, squares, chain.total[k][start], n);
    Lanes.addProduct(variances[k], squares, probability[k][start], n);
  }

  private static void addSquares(
      double[] squares,
      double[] weights,
      double[] sums,
      double[] offset,
      double inverse,
      double[] mean,
      int n) {
    for (int i = 0; i < n; i++) {
      double deviation = (sums[i] - offset[i]) * inverse - mean[i];
      squares[i] += weights[i] * (deviation * deviation);
    }
  }
}
