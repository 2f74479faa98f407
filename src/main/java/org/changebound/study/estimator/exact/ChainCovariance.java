package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.changebound.numeric.Matrices;

/**
 * The posterior covariance of a solved chain. Given a change, what came before it is independent of
 * what follows, so one forward pass carries each earlier parameter's deviation from its mean.
 */
final class ChainCovariance {
  private final Chain chain;
  private final LikelySteps steps;
  private final double[][] backward;
  private final double[] mean;
  private final int[] inTime;
  private final double[][] covariance;
  // For each place, and each parameter so far: its mean deviation, times the place's probability.
  private double[][] atStart;
  private double[][] atEnd;

  ChainCovariance(Chain chain, LikelySteps steps, double[][] backward, double[] mean) {
    this.chain = chain;
    this.steps = steps;
    this.backward = backward;
    this.mean = mean;
    inTime = chain.segments.inTime;
    covariance = new double[mean.length][mean.length];
    atStart = new double[chain.places][];
    atEnd = new double[atStart.length][];
  }

  double[][] compute() {
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    for (int k = 0; k <= chain.changes; k++) {
      for (int end = k + 1; k < chain.changes && end <= (k + 1) * chain.tau; end++) {
        if (steps.forward[k + 1][end] != 0) {
          // Made on first use, as a long series has few likely places.
          atEnd[end] = atEnd[end] == null ? new double[mean.length] : atEnd[end];
          Arrays.fill(atEnd[end], 0);
        }
      }
      for (int start = k; start <= k * chain.tau; start++) {
        double probability = steps.forward[k][start] * backward[k][start];
        if (probability != 0) {
          if (k > 0) {
            addChange(2 * k - 1, start, probability);
          }
          addRate(k, start, probability);
        }
      }
      double[][] spare = atStart;
      atStart = atEnd;
      atEnd = spare;
    }
    for (int i = 0; i < inTime.length; i++) {
      for (int j = 0; j < i; j++) {
        covariance[inTime[j]][inTime[i]] = covariance[inTime[i]][inTime[j]];
      }
    }
    return covariance;
  }

  private void addChange(int at, int place, double probability) {
    double deviation = place - mean[inTime[at]];
    atStart[place][at] = probability * deviation;
    addProducts(at, deviation, atStart[place], at + 1);
  }

  private void addRate(int k, int start, double probability) {
    double[] earlier = atStart[start];
    double deviation = 0;
    double variance = 0;
    if (k == chain.changes) {
      deviation = chain.rate(k, start, chain.length) - mean[k];
      variance = squaredError(k, start, chain.length);
    } else {
      int row = chain.rowOffset(k, start);
      int last = row + steps.load(k, start);
      double total = 0;
      for (int i = row; i < last; i++) {
        total += steps.weights[i] * backward[k + 1][steps.ends[i]];
      }
      for (int i = row; i < last; i++) {
        int end = steps.ends[i];
        double chance = steps.weights[i] * backward[k + 1][end] / total;
        double off = chain.rate(k, start, end) - mean[k];
        deviation += chance * off;
        variance += chance * squaredError(k, start, end);
        if (steps.forward[k + 1][end] != 0) {
          Matrices.addScaled(atEnd[end], chance, earlier, 2 * k);
          atEnd[end][2 * k] += probability * chance * off;
        }
      }
    }
    covariance[k][k] += probability * variance;
    addProducts(2 * k, deviation, earlier, 2 * k);
  }

  /** The mean square of a rate's deviation, given its segment's edges. */
  private double squaredError(int k, int start, int end) {
    double rate = chain.rate(k, start, end);
    return rate * chain.segments.inverseExposure[end - start] + (rate - mean[k]) * (rate - mean[k]);
  }

  private void addProducts(int at, double deviation, double[] earlier, int count) {
    for (int j = 0; j < count; j++) {
      covariance[inTime[at]][inTime[j]] += deviation * earlier[j];
    }
  }
}
