package org.changebound.study.estimator.exact;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * The posterior of changes that come 1 to tau samples apart, between Poisson rates that are known.
 *
 * <p>The log likelihood is then a sum of one term for each change, so a forward and a backward pass
 * need only sums over windows of tau places. The time and the memory are in proportion to {@link
 * #states}.
 */
public record KnownRatesSolver(List<Double> rates, int tau) implements PlaceSolver {
  // Stands in for a rate of 0, and makes each count in such a segment e^-690 times as likely.
  private static final double LEAST_RATE = 1e-300;
  // A term this far under another is lost to rounding in their sum.
  private static final double NEGLIGIBLE = 40;

  /** The places that the changes can take, all together. */
  public static long states(int changes, int tau) {
    return changes + (tau - 1L) * changes * (changes + 1L) / 2;
  }

  @Override
  public List<PlaceLaw> laws(int[] counts) {
    int changes = rates.size() - 1;
    long[] sums = new long[changes * tau + 1];
    for (int t = 1; t < sums.length; t++) {
      sums[t] = sums[t - 1] + counts[t - 1];
    }
    // In logarithms. Entry i of change k stands for the place k + i.
    double[][] forward = new double[changes + 1][];
    forward[0] = new double[1];
    for (int k = 1; k <= changes; k++) {
      forward[k] = withTerms(windowSums(forward[k - 1]), k, sums);
    }
    var laws = new PlaceLaw[changes];
    double[] backward = new double[forward[changes].length];
    for (int k = changes; k >= 1; k--) {
      laws[k - 1] = normalised(forward[k], backward);
      backward =
          Arrays.copyOfRange(windowSums(withTerms(backward, k, sums)), tau - 1, backward.length);
    }
    return List.of(laws);
  }

  /**
   * Adds what each place of change k adds to the log likelihood. It is measured from the best
   * place, to keep the digits there.
   */
  private double[] withTerms(double[] logs, int k, long[] sums) {
    double before = Math.max(rates.get(k - 1), LEAST_RATE);
    double after = Math.max(rates.get(k), LEAST_RATE);
    double logRatio = FastMath.log(before / after);
    int best = 0;
    for (int i = 1; i < logs.length; i++) {
      double gain =
          (double) (sums[k + i] - sums[k + best]) * logRatio - (i - best) * (before - after);
      best = gain + logs[i] > logs[best] ? i : best;
    }
    double top = logs[best];
    for (int i = 0; i < logs.length; i++) {
      logs[i] +=
          (double) (sums[k + i] - sums[k + best]) * logRatio - (i - best) * (before - after) - top;
    }
    return logs;
  }

  /**
   * Entry i is the log of the sum over the entries i - tau + 1 to i. Each window joins the end of
   * one block of tau to the start of the next (van Herk, 1992), since a running sum would cancel.
   */
  private double[] windowSums(double[] logs) {
    double[] windows = new double[logs.length + tau - 1];
    double running = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < windows.length; i++) {
      double entry = i < logs.length ? logs[i] : Double.NEGATIVE_INFINITY;
      running = i % tau == 0 ? entry : logSum(running, entry);
      windows[i] = running;
    }
    running = Double.NEGATIVE_INFINITY;
    for (int i = logs.length - 1; i > 0; i--) {
      if (i % tau == 0) {
        running = Double.NEGATIVE_INFINITY;
      } else {
        running = logSum(running, logs[i]);
        windows[i + tau - 1] = logSum(windows[i + tau - 1], running);
      }
    }
    return windows;
  }

  private static double logSum(double first, double second) {
    double top = Math.max(first, second);
    double gap = Math.abs(first - second);
    return gap < NEGLIGIBLE ? top + FastMath.log(1 + FastMath.exp(-gap)) : top;
  }

  /** Overwrites the forward logarithms. */
  private static PlaceLaw normalised(double[] forward, double[] backward) {
    Arrays.setAll(forward, i -> forward[i] + backward[i]);
    double top = Arrays.stream(forward).max().orElseThrow();
    Arrays.setAll(forward, i -> FastMath.exp(forward[i] - top));
    double total = Arrays.stream(forward).sum();
    Arrays.setAll(forward, i -> forward[i] / total);
    return new PlaceLaw(forward);
  }
}
