package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/** The recursion over segment ends, for any model: forwards and backwards over the likely steps. */
final class ChainSolver implements ExactSolver {
  private final Chain chain;
  private final LikelySteps steps;
  // For each segment and start, the backward weight. Times the forward one, it is the posterior
  // probability of that start.
  private final double[][] backward;
  private final double[] mean;
  private final double[] variance;
  private @Nullable ChainCovariance covariance;
  // Of the last series; null until it is asked for.
  private double @Nullable [][] matrix;

  ChainSolver(Model model, SegmentTables segments, Heartbeat heartbeat) {
    chain = new Chain(model, segments, heartbeat);
    steps = new LikelySteps(chain);
    backward = new double[model.changes() + 1][chain.places];
    mean = new double[model.dimension()];
    variance = new double[model.dimension()];
  }

  @Override
  public void solve(int[] counts) {
    matrix = null;
    chain.solve(counts);
    steps.find();
    for (int k = chain.changes; k >= 0; k--) {
      double total = 0;
      double rate = 0;
      // Measured from the MAP, so that a certain change comes out as a whole number.
      double offset = 0;
      for (int start = k; start <= k * chain.tau; start++) {
        double forward = steps.forward[k][start];
        backward[k][start] = 0;
        if (forward != 0) {
          rate += forward * (k == chain.changes ? stepBackFromEnd(start) : stepBack(k, start));
          total += forward * backward[k][start];
          offset += forward * backward[k][start] * (start - chain.bestEdges[k]);
        }
      }
      double scale = 1 / total;
      for (int start = k; start <= k * chain.tau; start++) {
        backward[k][start] *= scale;
      }
      mean[k] = rate / total;
      if (k > 0) {
        mean[chain.segments.changeIndex[k - 1]] = chain.bestEdges[k] + offset / total;
      }
    }
  }

  /** Sets a start's weight, and returns the same sum with each step weighed by its rate. */
  private double stepBack(int k, int start) {
    int row = chain.rowOffset(k, start);
    int last = row + steps.load(k, start);
    double total = 0;
    double rate = 0;
    for (int i = row; i < last; i++) {
      double weight = steps.weights[i] * backward[k + 1][steps.ends[i]];
      total += weight;
      rate += weight * chain.rate(k, start, steps.ends[i]);
    }
    backward[k][start] = total;
    return rate;
  }

  private double stepBackFromEnd(int start) {
    double weight = chain.width(chain.changes, start, chain.length);
    backward[chain.changes][start] = weight;
    return weight * chain.rate(chain.changes, start, chain.length);
  }

  PlaceLaw lawOfStart(int segment) {
    double[] probabilities = new double[segment * (chain.tau - 1) + 1];
    Arrays.setAll(
        probabilities, i -> steps.forward[segment][segment + i] * backward[segment][segment + i]);
    return new PlaceLaw(probabilities);
  }

  @Override
  public double[] map() {
    return chain.map;
  }

  @Override
  public double[] posteriorMean() {
    return mean;
  }

  @Override
  public double[][] posteriorCovariance() {
    if (covariance == null) {
      covariance = new ChainCovariance(chain, steps, backward, mean);
    }
    if (matrix == null) {
      matrix = covariance.compute();
    }
    return matrix;
  }

  @Override
  public double[] placementVariance() {
    Arrays.fill(variance, 0);
    for (int k = 0; k <= chain.changes; k++) {
      for (int start = k; start <= k * chain.tau; start++) {
        double probability = steps.forward[k][start] * backward[k][start];
        if (probability != 0) {
          variance[k] += probability * rateDeviation(k, start);
          if (k > 0) {
            int change = chain.segments.changeIndex[k - 1];
            variance[change] += probability * square(start - mean[change]);
          }
        }
      }
    }
    return variance;
  }

  /** Given a segment's start, the mean square by which its end moves the rate off its mean. */
  private double rateDeviation(int k, int start) {
    if (k == chain.changes) {
      return square(chain.rate(k, start, chain.length) - mean[k]);
    }
    int row = chain.rowOffset(k, start);
    int last = row + steps.load(k, start);
    double total = 0;
    double squares = 0;
    for (int i = row; i < last; i++) {
      double weight = steps.weights[i] * backward[k + 1][steps.ends[i]];
      total += weight;
      squares += weight * square(chain.rate(k, start, steps.ends[i]) - mean[k]);
    }
    return squares / total;
  }

  private static double square(double value) {
    return value * value;
  }
}
