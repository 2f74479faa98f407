package org.changebound.segment.search;

import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.model.SegmentWeights;

/**
 * Looks inside a segment for the stretch that differs most from the rest. A burst needs two changes
 * at once, as neither is of use alone. The stretches tried have lengths a factor of about 1.4 apart
 * and overlap by three quarters, as the seeded intervals of Kovács et al. (2023) do, so the time is
 * linear in the rows.
 */
final class BurstScan {
  /** The rows (start, end]. */
  record Stretch(int start, int end) {}

  private BurstScan() {}

  /**
   * The best stretch that touches neither end of (left, right]; it must have room for three
   * segments.
   */
  static Stretch best(SegmentWeights weights, int left, int right) {
    RunningTotals totals = weights.evidence().totals();
    double rate = totals.rate(left, right);
    int shortest = weights.prior().shortest();
    var best = new Stretch(left + shortest, left + 2 * shortest);
    double bestLog = Double.NEGATIVE_INFINITY;
    for (int length = shortest;
        length <= right - left - 2 * shortest;
        length += Math.max(1, length * 2 / 5)) {
      for (int start : extremes(totals, rate, left + shortest, right - shortest - length, length)) {
        double log =
            weights.log(left, start)
                + weights.log(start, start + length)
                + weights.log(start + length, right);
        if (log > bestLog) {
          bestLog = log;
          best = new Stretch(start, start + length);
        }
      }
    }
    return best;
  }

  /**
   * The starts, from first to last, of the stretches furthest above and furthest below the rate.
   */
  private static int[] extremes(
      RunningTotals totals, double rate, int first, int last, int length) {
    int[] starts = {first, first};
    double[] scores = new double[2];
    int stride = Math.max(1, length / 4);
    for (int start = first; start <= last; start += stride) {
      double expected = rate * totals.exposure(start, start + length);
      double excess = totals.count(start, start + length) - expected;
      double signed = excess * Math.abs(excess);
      if (signed > scores[0] * expected || -signed > scores[1] * expected) {
        int side = signed > 0 ? 0 : 1;
        starts[side] = start;
        scores[side] = Math.abs(signed) / expected;
      }
    }
    return starts;
  }
}
