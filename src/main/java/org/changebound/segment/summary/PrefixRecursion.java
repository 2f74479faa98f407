package org.changebound.segment.summary;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.Matrices;

/**
 * For each number of changes k and each t, the mass of all ways to split the first t rows. Run on
 * the reversed series, it is the backward recursion. The top k is only needed for the whole series,
 * so one change costs O(T), and more cost O(K T^2).
 *
 * <p>A segment's likelihood is the same for every k, so it is exponentiated once, and each k takes
 * a dot product. A k whose sum falls near underflow that way is redone in logarithms.
 */
final class PrefixRecursion {
  private static final double SAFE_SUM = 1e-110;
  private static final double NEGLIGIBLE_SHARE = 1e-150;
  private static final double NEGLIGIBLE_LOG = 31;

  final double[][] logMass;
  // Only for the backward direction: the best single split, and the mean rate of the last segment.
  final double[][] logBest;
  final double[][] meanRate;

  private final SegmentEvidence evidence;
  private final int rows;
  private final boolean backward;
  // The largest logMass at each t, and each k's mass as a share of it.
  private final double[] reference;
  private final double[][] share;
  private final double[] logSegment;
  private final double[] segment;
  private final double[] segmentRate;
  private final double[] weightedRate;

  PrefixRecursion(
      SegmentEvidence evidence,
      int changes,
      int longestStep,
      boolean backward,
      DoubleConsumer progress) {
    this.evidence = evidence;
    this.backward = backward;
    rows = evidence.rows();
    logMass = impossible(changes + 1);
    logBest = impossible(backward ? changes + 1 : 0);
    meanRate = new double[logBest.length][rows + 1];
    reference = new double[rows + 1];
    share = new double[changes][rows + 1];
    logSegment = new double[rows];
    segment = new double[rows];
    segmentRate = new double[backward ? rows : 0];
    weightedRate = new double[segmentRate.length];
    for (int end = 1; end <= rows; end++) {
      // The series' last segment is the only one that the random walk does not limit.
      boolean unlimited = backward || end == rows || end <= longestStep;
      if (unlimited) {
        logMass[0][end] = evidence.logMass(0, end);
      }
      if (backward) {
        logBest[0][end] = logMass[0][end];
        meanRate[0][end] = evidence.meanRate(0, end);
      }
      int layers = Math.min(end == rows ? changes : changes - 1, end - 1);
      if (layers > 0) {
        extend(!backward && end == rows ? 1 : Math.max(1, end - longestStep), end, layers);
        progress.accept((double) end * end / rows / rows);
      }
      setShares(end);
    }
  }

  private double[][] impossible(int layers) {
    double[][] logs = new double[layers][rows + 1];
    Arrays.stream(logs).forEach(layer -> Arrays.fill(layer, Double.NEGATIVE_INFINITY));
    return logs;
  }

  private void setShares(int end) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < share.length; k++) {
      top = Math.max(top, logMass[k][end]);
    }
    reference[end] = top;
    for (int k = 0; k < share.length; k++) {
      double part = FastMath.exp(logMass[k][end] - top);
      share[k][end] = part > NEGLIGIBLE_SHARE ? part : 0;
    }
  }

  /** Fills each layer at one end, from segments that start in [from, end). */
  private void extend(int from, int end, int layers) {
    for (int start = from; start < end; start++) {
      logSegment[start] = evidence.logMass(start, end);
      segment[start] = logSegment[start] + reference[start];
    }
    double top = largestSum(reference, from, end);
    if (top == Double.NEGATIVE_INFINITY) {
      return;
    }
    Exponentials.relativeTo(top, segment, from, end);
    for (int start = from; backward && start < end; start++) {
      segmentRate[start] = evidence.meanRate(start, end);
      weightedRate[start] = segment[start] * segmentRate[start];
    }
    for (int k = 1; k <= layers; k++) {
      double sum = Matrices.dot(segment, share[k - 1], from, end);
      if (sum > SAFE_SUM) {
        logMass[k][end] = top + FastMath.log(sum);
        if (backward) {
          meanRate[k][end] = Matrices.dot(weightedRate, share[k - 1], from, end) / sum;
        }
      } else {
        extendInLogs(from, end, k);
      }
      if (backward) {
        logBest[k][end] = largestSum(logBest[k - 1], from, end);
      }
    }
  }

  private void extendInLogs(int from, int end, int k) {
    double[] before = logMass[k - 1];
    double top = largestSum(before, from, end);
    double sum = 0;
    double rate = 0;
    for (int start = from; start < end; start++) {
      double log = logSegment[start] + before[start];
      if (log > top - NEGLIGIBLE_LOG) {
        double part = Exponentials.ofMinus(top - log);
        sum += part;
        rate += backward ? part * segmentRate[start] : 0;
      }
    }
    logMass[k][end] = top + FastMath.log(sum);
    if (backward && sum > 0) {
      meanRate[k][end] = rate / sum;
    }
  }

  private double largestSum(double[] before, int from, int end) {
    double top = Double.NEGATIVE_INFINITY;
    for (int start = from; start < end; start++) {
      double sum = logSegment[start] + before[start];
      if (sum > top) {
        top = sum;
      }
    }
    return top;
  }
}
