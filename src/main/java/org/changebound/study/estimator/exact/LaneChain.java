package org.changebound.study.estimator.exact;

import java.util.Arrays;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.Lanes;
import org.changebound.numeric.Matrices;
import org.changebound.numeric.Ties;

/**
 * Many series as chains of segments, side by side: the last index of every array is the series.
 * Going backwards, it finds each start's best score, and the weight of each step from it. A weight
 * is as in {@link LikelySteps}, times the weight of all that follows.
 */
final class LaneChain {
  // Keeps products from becoming subnormal, which is slow.
  private static final double LEAST_WEIGHT = 1e-150;

  final SegmentTables segments;
  final double[][] sums;
  // By segment and start.
  final double[][][] bestScore;
  final double[][][] total;
  // The total again, with each step weighed by its segment's mean rate.
  final double[][][] rateTotal;
  // By segment, start and step less 1. The last segment has one step.
  final double[][][][] weights;
  int size;

  private final int endPlace;
  private final LaneCounts counts;
  // Of the row in hand.
  private final double[][] scores;
  private final double[][] following;
  private final double[] offset;
  private final double[] roots;

  LaneChain(SegmentTables segments, int lanes, LanePool pool) {
    this.segments = segments;
    endPlace = segments.changes * segments.tau + 1;
    counts = new LaneCounts(endPlace, lanes, pool);
    sums = counts.sums;
    scores = pool.take(segments.tau);
    following = pool.take(endPlace + 1);
    offset = pool.take();
    roots = pool.take();
    bestScore = byStart(segments, pool);
    total = byStart(segments, pool);
    rateTotal = byStart(segments, pool);
    weights = new double[segments.changes + 1][endPlace][][];
    for (int k = 0; k <= segments.changes; k++) {
      for (int start = k; start <= k * segments.tau; start++) {
        weights[k][start] = pool.take(k == segments.changes ? 1 : segments.tau);
      }
    }
    Arrays.fill(following[endPlace], 1);
  }

  /** Lanes for each start that a segment can have. The series' end starts a segment of zeros. */
  static double[][][] byStart(SegmentTables segments, LanePool pool) {
    int endPlace = segments.changes * segments.tau + 1;
    double[][][] values = new double[segments.changes + 2][endPlace + 1][];
    for (int k = 0; k <= segments.changes; k++) {
      for (int start = k; start <= k * segments.tau; start++) {
        values[k][start] = pool.take();
      }
    }
    values[segments.changes + 1][endPlace] = pool.take();
    return values;
  }

  /** Puts a series in a lane, which becomes the last one in use. */
  void load(int lane, int[] series) {
    counts.load(lane, series);
    size = lane + 1;
  }

  int endOf(int k, int start, int index) {
    return k == segments.changes ? endPlace : start + index + 1;
  }

  int lengthOf(int k, int start, int index) {
    return k == segments.changes ? segments.length - start : index + 1;
  }

  long count(int start, int end, int lane) {
    return counts.between(start, end, lane);
  }

  /** The earliest end of a segment, other than the last, that ties with the best. */
  int bestEnd(int k, int start, int lane) {
    SegmentTerms terms = segments.terms[k];
    double tied = Ties.threshold(bestScore[k][start][lane], terms.shape(count(0, endPlace, lane)));
    double[][] next = bestScore[k + 1];
    double before = sums[start][lane] + (1 - terms.shape(0));
    int end = start + 1;
    for (; end < start + segments.tau; end++) {
      double mode = Math.max(sums[end][lane] - before, 0);

      if (terms.peakOf(count(start, end, lane))
              - mode * segments.logExposure[end - start]
              + next[end][lane]
          >= tied) {
        break;
      }
    }
    return end;
  }

  void weigh() {
    for (int k = segments.changes; k >= 0; k--) {
      for (int start = k; start <= k * segments.tau; start++) {

        scoreRow(k, start);
        weighRow(k, start);
      }
      // Scaled to sum to 1, or many segments could overflow.
      Arrays.fill(offset, 0);
      for (int start = k; start <= k * segments.tau; start++) {
        Matrices.addScaled(offset, 1, total[k][start], size);
      }
      for (int start = k; start <= k * segments.tau; start++) {
        Lanes.quotient(following[start], total[k][start], offset, size);
      }
    }
  }

  private void scoreRow(int k, int start) {
    SegmentTerms terms = segments.terms[k];
    double[][] row = weights[k][start];
    counts.beginRow(terms, start, endOf(k, start, row.length - 1));
    Lanes.shifted(offset, sums[start], 1 - terms.alpha, size);
    Arrays.fill(bestScore[k][start], Double.NEGATIVE_INFINITY);
    for (int index = 0; index < row.length; index++) {
      int end = endOf(k, start, index);
      int length = lengthOf(k, start, index);
      // The weights are filled with SegmentTerms.spread, and the scores with SegmentTerms.peak.
      counts.fetch(terms, start, end, length, scores[index], row[index]);
      double logExposure = segments.logExposure[length];
      if (terms.alpha < 1) {
        scoreClipped(scores[index], sums[end], offset, logExposure, bestScore[k + 1][end], size);
        Lanes.raise(bestScore[k][start], scores[index], size);
      } else {
        score(
            scores[index],
            sums[end],
            offset,
            logExposure,
            bestScore[k + 1][end],
            bestScore[k][start],
            size);
      }
    }
  }

  private void weighRow(int k, int start) {
    double[][] row = weights[k][start];
    SegmentTerms terms = segments.terms[k];
    Lanes.shifted(offset, sums[start], -terms.alpha, size);
    Arrays.fill(total[k][start], 0);
    Arrays.fill(rateTotal[k][start], 0);
    for (int index = 0; index < row.length; index++) {
      int end = endOf(k, start, index);
      double inverse = segments.inverseExposure[lengthOf(k, start, index)];
      shortfalls(roots, bestScore[k][start], scores[index], size);
      widen(row[index], roots, inverse, following[end], size);
      addUp(total[k][start], rateTotal[k][start], row[index], sums[end], offset, inverse, size);
    }
  }

  /** For an alpha under 1, where the mode of an empty segment is 0. */
  private static void scoreClipped(
      double[] peaks, double[] sums, double[] offset, double logExposure, double[] next, int n) {
    double half = logExposure / 2;
    for (int i = 0; i < n; i++) {
      double mode = sums[i] - offset[i];
      peaks[i] = peaks[i] - (mode + Math.abs(mode)) * half + next[i];
    }
  }

  private static void score(
      double[] peaks,
      double[] sums,
      double[] offset,
      double logExposure,
      double[] next,
      double[] best,
      int n) {
    for (int i = 0; i < n; i++) {
      double score = peaks[i] - (sums[i] - offset[i]) * logExposure + next[i];
      best[i] = Math.max(best[i], score);
      peaks[i] = score;
    }
  }

  private static void shortfalls(double[] roots, double[] best, double[] scores, int n) {
    for (int i = 0; i < n; i++) {
      roots[i] = Exponentials.root1024(best[i] - scores[i]);
    }
  }

  private static void widen(
      double[] spreads, double[] roots, double inverse, double[] following, int n) {
    for (int i = 0; i < n; i++) {
      spreads[i] =
          spreads[i] * inverse * following[i] / Exponentials.power1024(roots[i]) + LEAST_WEIGHT;
    }
  }

  private static void addUp(
      double[] total,
      double[] rateTotal,
      double[] weights,
      double[] sums,
      double[] offset,
      double inverse,
      int n) {
    for (int i = 0; i < n; i++) {
      double weight = weights[i];
      rateTotal[i] += weight * ((sums[i] - offset[i]) * inverse);
      total[i] += weight;
    }
  }
}
