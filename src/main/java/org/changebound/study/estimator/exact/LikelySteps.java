package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Exponentials;

/**
 * The steps of a chain that carry its posterior, each with its weight.
 *
 * <p>A placement's mass, over the exp of the MAP's score, is the product over its steps of the
 * segment's width and exp(-shortfall), where the shortfall is how far the step lies under the best
 * one from its start. A forward pass sums those products, and leaves out a step if even the widest
 * segments after it could not make it count. That spares most steps their exp.
 */
final class LikelySteps {
  // A step that is left out holds under exp(-25) of the posterior, and typically under 1e-14.
  private static final double NEGLIGIBLE = 25;
  private static final double LOG_TWO = 0.6931471805599453;

  // For each segment and start, the forward weight, normalised to sum to 1 in each segment.
  final double[][] forward;
  // Rows like the chain's. Each begins with its likely steps' ends and weights, which take the
  // scores' place.
  final int[] ends;
  final double[] weights;
  private final Chain chain;
  private final int[][] counts;
  // For each segment, the largest shortfall that counts at a start whose weight is 1.
  private final double[] allowance;
  private final double logTau;

  LikelySteps(Chain chain) {
    this.chain = chain;
    forward = new double[chain.changes + 1][chain.places];
    forward[0][0] = 1;
    ends = new int[chain.rows.length + 1];
    weights = chain.rows;
    counts = new int[chain.changes][chain.places];
    allowance = new double[chain.changes + 1];
    logTau = FastMath.log(chain.tau);
  }

  void find() {
    setAllowances();
    double logScale = 0;
    for (int k = 0; k < chain.changes; k++) {
      allowance[k] += logScale;
      double[] next = forward[k + 1];
      Arrays.fill(next, k + 1, (k + 1) * chain.tau + 1, 0);
      double total = 0;
      for (int start = k; start <= k * chain.tau; start++) {
        counts[k][start] = forward[k][start] == 0 ? 0 : list(k, start);
        int row = chain.rowOffset(k, start);
        double before = forward[k][start];
        for (int i = row, last = row + counts[k][start]; i < last; i++) {
          double weight = before * weights[i];
          next[ends[i]] += weight;
          total += weight;
        }
      }
      double scale = 1 / total;
      for (int end = k + 1; end <= (k + 1) * chain.tau; end++) {
        next[end] *= scale;
      }
      logScale += logAbove(total / bestWidth(k));
    }
  }

  /** Makes a start's row ready to be read, and returns its number of likely steps. */
  int load(int k, int start) {
    return chain.keepsRows || counts[k][start] == 0 ? counts[k][start] : list(k, start);
  }

  /** Bounds how much the later segments could raise a step's weight, relative to the MAP's. */
  private void setAllowances() {
    double sum = NEGLIGIBLE;
    for (int k = chain.changes; k >= 0; k--) {
      int shortest = k < chain.changes ? 1 : chain.length - chain.changes * chain.tau;
      double widest =
          Math.max(
              chain.widthOf(k, 0, shortest), chain.widthOf(k, chain.sums[chain.length], shortest));
      sum += logAbove(widest / bestWidth(k));
      allowance[k] = sum;
      sum += k < chain.changes ? logTau : 0;
    }
  }

  private int list(int k, int start) {
    double best = chain.keepsRows ? chain.bestScore[k][start] : chain.scoreRow(k, start);
    double least =
        best - Math.min(allowance[k] + logAbove(forward[k][start]), Exponentials.MOST_TABULATED);
    int row = chain.rowOffset(k, start);
    int kept = row;
    int tau = chain.tau;
    for (int step = 1; step <= tau; step++) {
      ends[kept] = start + step;
      kept += (int) (Double.doubleToRawLongBits(least - weights[row + step - 1]) >>> 63);
    }
    for (int i = row; i < kept; i++) {
      weights[i] = Exponentials.ofMinus(best - weights[row + ends[i] - start - 1]);
    }
    chain.widen(k, start, ends, weights, row, kept);

    return kept - row;
  }

  private double bestWidth(int k) {
    return chain.width(k, chain.bestEdges[k], chain.bestEdges[k + 1]);
  }

  /** At most 0.7 above the logarithm. */
  private static double logAbove(double value) {
    return (Math.getExponent(value) + 1) * LOG_TWO;
  }
}
