package org.changebound.study.estimator.likelihood;

import java.util.Objects;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.jspecify.annotations.Nullable;

/**
 * Exact searches by dynamic programming over {@link SegmentStarts}. Each gives the last sample
 * before each change, and ties go to the earliest.
 */
public final class OptimalSegmentation {
  /**
   * A change with those that follow it. Good segmentations share their tails, so these take far
   * less room than a table of K by T.
   */
  private record Change(int at, @Nullable Change next) {}

  private OptimalSegmentation() {}

  /**
   * The least -2 ln likelihood + penalty * changes, over segments of at least the given length. A
   * shorter series has no change.
   */
  public static int[] penalised(int[] counts, double penalty, int shortest) {
    var starts = SegmentStarts.penalised(new SegmentCosts(counts), shortest, penalty / 2);
    int changes = 0;
    for (int at = starts.bestFor(counts.length); at > 0; at = starts.bestFor(at)) {
      changes++;
    }
    int[] places = new int[changes];
    for (int k = 0, at = counts.length; k < changes; k++) {
      at = starts.bestFor(at);
      places[k] = counts.length - at;
    }
    return places;
  }

  /** The greatest likelihood with so many changes, which must be fewer than the samples. */
  public static int[] withChanges(int[] counts, int changes, Heartbeat heartbeat) {
    if (changes == 0) {
      return new int[0];
    }
    var costs = new SegmentCosts(counts);
    int length = counts.length;
    var starts = SegmentStarts.ofOneSegment(costs);
    @Nullable Change[] best = new Change[length];
    for (int k = 1; k < changes; k++) {
      heartbeat.beat();
      int lastEnd = length - (changes - k);
      starts = starts.withOneMore(k, lastEnd);
      @Nullable Change[] tails = best.clone();
      Change last = null;
      for (int end = k + 1; end <= lastEnd; end++) {
        int start = starts.bestFor(end);
        last = last != null && last.at == start ? last : new Change(start, tails[start]);
        best[end] = last;
      }
    }
    int first = lastStart(costs, starts, changes);
    return Stream.iterate(new Change(first, best[first]), Objects::nonNull, Change::next)
        .mapToInt(change -> length - change.at)
        .toArray();
  }

  /** The last segment has one end only, so nothing is gained by pruning its starts. */
  private static int lastStart(SegmentCosts costs, SegmentStarts earlier, int earliest) {
    double[] totals = new double[costs.length];
    double least = Double.POSITIVE_INFINITY;
    for (int start = earliest; start < costs.length; start++) {
      totals[start] = earlier.leastCost(start) + costs.cost(start, costs.length);
      least = Math.min(least, totals[start]);
    }
    int start = costs.length - 1;
    while (totals[start] > least + costs.tolerance(least)) {
      start--;
    }
    return start;
  }
}
