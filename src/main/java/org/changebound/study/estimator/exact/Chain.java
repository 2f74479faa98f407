package org.changebound.study.estimator.exact;

import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.IntConversions;
import org.changebound.numeric.RunningMax;
import org.changebound.numeric.Stirling;
import org.changebound.numeric.Ties;

/**
 * One series as a chain of segments, with the best score of all that follows each start. Following
 * the best steps gives the MAP.
 */
final class Chain {
  // The rows of up to this many steps are kept; more are computed again when needed.
  private static final long MAX_KEPT_TERMS = 1 << 20;

  final SegmentTables segments;
  final int length;
  final int tau;
  final int changes;
  // The samples after which a segment can start, which may be far fewer than the length.
  final int places;
  // sums[t] is the count of the first t samples.
  final long[] sums;
  final double[][] bestScore;
  // For each segment and start, a row of the best scores through each of its tau steps.
  final double[] rows;
  final boolean keepsRows;
  // The MAP's changes, between 0 and the length.
  final int[] bestEdges;
  final double[] map;
  private final double[] realSums;
  private final int[] firstRow;
  private final Heartbeat heartbeat;

  Chain(Model model, SegmentTables segments, Heartbeat heartbeat) {
    length = model.length();
    tau = model.tau();
    changes = model.changes();
    places = changes * tau + 1;
    this.segments = segments;
    this.heartbeat = heartbeat;
    realSums = new double[length + 1];
    keepsRows = ExactSolver.termCount(model) <= MAX_KEPT_TERMS;
    firstRow = new int[changes + 1];
    for (int k = 0; k < changes; k++) {
      firstRow[k + 1] = firstRow[k] + k * (tau - 1) + 1;
    }
    sums = new long[length + 1];
    rows = new double[keepsRows ? firstRow[changes] * tau : tau];
    bestScore = new double[changes + 1][places];
    bestEdges = new int[changes + 2];
    map = new double[model.dimension()];
  }

  void solve(int[] counts) {
    long total = 0;
    for (int t = 0; t < counts.length; t++) {
      total += counts[t];
      sums[t + 1] = total;
      realSums[t + 1] = IntConversions.asDouble(total);
    }
    for (int k = 0; k <= changes; k++) {
      // A segment may fit in the tables though the whole series does not.
      long largest = largestCount(k);
      segments.terms[k].peak.upTo(largest);
      segments.terms[k].spread.upTo(largest);
    }
    for (int start = changes; start <= changes * tau; start++) {
      bestScore[changes][start] = score(changes, start, length);
    }
    for (int k = changes - 1; k >= 0; k--) {
      for (int start = k; start <= k * tau; start++) {
        bestScore[k][start] = scoreRow(k, start);
      }
    }
    followBestSteps();
  }

  private long largestCount(int k) {
    long largest = 0;
    for (int start = k; start <= k * tau; start++) {
      largest = Math.max(largest, sums[k < changes ? start + tau : length] - sums[start]);
    }
    return largest;
  }

  int rowOffset(int k, int start) {
    return keepsRows ? (firstRow[k] + start - k) * tau : 0;
  }

  /** Fills a row, and returns its largest entry. */
  double scoreRow(int k, int start) {
    if (!keepsRows) {
      heartbeat.beat();
    }

    SegmentTerms segment = segments.terms[k];
    double[] peaks = segment.peak.upTo(0);
    double[] next = bestScore[k + 1];
    int row = rowOffset(k, start) - 1;
    // Counts only grow along a row. So it has up to three parts, and none needs a branch.
    int peaked = segment.hasNoPeak(0) ? firstStepWith(start, 1) : 1;
    int computed = firstStepWith(start, peaks.length);
    long top = RunningMax.NONE;
    for (int step = 1; step < peaked; step++) {
      rows[row + step] = next[start + step];
      top = RunningMax.with(top, next[start + step]);
    }
    double priorMode = segment.alpha - 1;
    double[] logExposure = segments.logExposure;
    int before = (int) sums[start];
    double realBefore = realSums[start];
    for (int step = peaked; step < computed; step++) {
      double mode = realSums[start + step] - realBefore + priorMode;
      double score =
          peaks[(int) sums[start + step] - before] - mode * logExposure[step] + next[start + step];
      rows[row + step] = score;
      top = RunningMax.with(top, score);
    }
    for (int step = computed; step <= tau; step++) {
      double mode = realSums[start + step] - realBefore + priorMode;
      double score = Stirling.leading(mode) - mode * logExposure[step] + next[start + step];
      rows[row + step] = score;
      top = RunningMax.with(top, score);
    }
    return RunningMax.of(top);
  }

  /** The shortest step that holds at least the given count, or tau + 1. */
  private int firstStepWith(int start, long count) {
    long wanted = sums[start] + count;
    if (sums[start + tau] < wanted) {
      return tau + 1;
    }
    int low = 1;
    for (int high = tau; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sums[start + middle] < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  double width(int k, int start, int end) {
    return widthOf(k, sums[end] - sums[start], end - start);
  }

  double widthOf(int k, long count, int length) {

    return segments.terms[k].width(count, length);
  }

  /** Multiplies weights[from, to) by the widths of the steps to those ends, which must rise. */
  void widen(int k, int start, int[] ends, double[] weights, int from, int to) {
    SegmentTerms segment = segments.terms[k];
    double[] table = segment.spread.upTo(0);
    double[] inverseExposure = segments.inverseExposure;
    long before = sums[start];
    int i = from;
    for (; i < to && segment.hasNoPeak(sums[ends[i]] - before); i++) {
      weights[i] *= width(k, start, ends[i]);
    }
    for (; i < to && sums[ends[i]] - before < table.length; i++) {
      weights[i] *= table[(int) (sums[ends[i]] - before)] * inverseExposure[ends[i] - start];
    }
    for (; i < to; i++) {
      double count = realSums[ends[i]] - realSums[start];
      weights[i] *=
          Stirling.factor(count + (segment.alpha - 1), count + segment.alpha)
              * inverseExposure[ends[i] - start];
    }
  }

  /** The posterior mean of a segment's rate, given its edges. */
  double rate(int k, int start, int end) {
    return (realSums[end] - realSums[start] + segments.terms[k].alpha)
        * segments.inverseExposure[end - start];
  }

  private double score(int k, int start, int end) {

    return segments.terms[k].score(sums[end] - sums[start], segments.logExposure[end - start]);
  }

  private void followBestSteps() {
    for (int k = 0; k <= changes; k++) {
      int start = bestEdges[k];
      int end = length;
      if (k < changes) {
        double tied = Ties.threshold(bestScore[k][start], segments.terms[k].shape(sums[length]));
        end = start + 1;
        while (score(k, start, end) + bestScore[k + 1][end] < tied) {
          end++;
        }
        map[segments.changeIndex[k]] = end;
      }
      map[k] =
          segments.terms[k].mode(sums[end] - sums[start]) * segments.inverseExposure[end - start];
      bestEdges[k + 1] = end;
    }
  }
}
