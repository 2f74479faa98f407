package org.changebound.study.estimator.likelihood;

import java.util.Arrays;

/**
 * For each end, where the last segment of the best segmentation up to it starts.
 *
 * <p>Each start is offered to one end after another, until it cannot be best again. A best change
 * is a corner of the convex hull of the running totals between its two neighbours (Romano et al.,
 * FOCuS, 2023). That takes two products to check, and rules out most starts within a few samples.
 * Those that last meet the {@link DualTest}. Of the order of ln T starts then stay, whether changes
 * are many or few. A smooth trend that is steep beside the noise keeps more, at worst all.
 */
final class SegmentStarts {
  // The dual test needs a place's final cost, so the ends are finished a block at a time.
  private static final int BLOCK = 64;

  private final SegmentCosts costs;
  private final int shortest;
  private final double penalty;
  // By end: the least cost up to it, and its last segment's start.
  private final double[] least;
  private final int[] best;

  private SegmentStarts(SegmentCosts costs, int shortest, double penalty) {
    this.costs = costs;
    this.shortest = shortest;
    this.penalty = penalty;
    least = new double[costs.length + 1];
    best = new int[costs.length + 1];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
  }

  /** With any number of segments of at least this length, each of which costs the penalty. */
  static SegmentStarts penalised(SegmentCosts costs, int shortest, double penalty) {
    var starts = new SegmentStarts(costs, shortest, penalty);
    starts.least[0] = -penalty;
    starts.new Search(starts).run(0, costs.length);
    return starts;
  }

  static SegmentStarts ofOneSegment(SegmentCosts costs) {
    var starts = new SegmentStarts(costs, 1, 0);
    for (int end = 1; end <= costs.length; end++) {
      starts.least[end] = costs.cost(0, end);
    }
    return starts;
  }

  /** With one more segment, which lies within these limits. */
  SegmentStarts withOneMore(int firstStart, int lastEnd) {
    var starts = new SegmentStarts(costs, 1, 0);
    starts.new Search(this).run(firstStart, lastEnd);
    return starts;
  }

  /** Of several best starts, the latest. */
  int bestFor(int end) {
    return best[end];
  }

  double leastCost(int end) {
    return least[end];
  }

  /** Whether a * b may be over c * d. Longs are quicker; doubles catch what they overflow on. */
  private static boolean mayExceed(long a, long b, long c, long d) {
    return a * b - c * d > 0 || (double) a * (double) b > (double) c * (double) d;
  }

  /** Fills in the ends, start by start. */
  private final class Search {
    // The best segmentations of what lies before a start.
    private final SegmentStarts earlier;
    // By place, the last corner before it: first those that are rises, and then the falls.
    private final int[] corners = new int[2 * costs.length];

    Search(SegmentStarts earlier) {
      this.earlier = earlier;
    }

    void run(int firstStart, int lastEnd) {
      var test = new DualTest(costs, earlier.least);
      int[] live = new int[2 * BLOCK];
      int size = 0;
      for (int from = firstStart, stop = lastEnd - shortest + 1; from < stop; from += BLOCK) {
        int to = Math.min(stop, from + BLOCK);
        live = size + BLOCK <= live.length ? live : Arrays.copyOf(live, 2 * live.length);
        int kept = 0;
        for (int i = 0; i < size; i++) {
          int older = kept > 0 ? live[kept - 1] : DualTest.NO_START;
          if (test.canWin(older, live[i], from) && follow(live[i], from, to)) {
            live[kept++] = live[i];
          }
        }
        for (int start = from; start < to; start++) {
          if ((start == 0 || start >= shortest) && follow(start, start, to)) {
            live[kept++] = start;
          }
        }
        size = kept;
      }
    }

    /**
     * Offers a start to the ends of one block, and returns whether it is still a corner. A rise is
     * one while the mean count since it stays above that between the last corner and it, and a fall
     * while it stays below. Otherwise the change does as well at that corner or at the place in
     * hand. An end lies the shortest length past that place, so that the change can move there.
     */
    private boolean follow(int start, int from, int to) {
      int previous = earlier.best[start];
      long lead = costs.count(start, start + 1) * (start - previous) - costs.count(previous, start);
      // The masks spare branches that could not be predicted. A rise has the sign 1.
      long sign = (lead >> 63) | 1;
      int hull = (int) (lead >> 63) & costs.length;
      int corner = corners[hull + start];
      // A corner under the shortest length past the previous change gives way to that change.
      corner += (previous - corner) & ((corner - previous - shortest) >> 31);
      long cornerLength = sign * (start - corner);
      // The first segment's start is no change, so it gets a test that it always passes.
      long cornerCount = start == 0 ? -1 : sign * costs.count(corner, start);
      double before = earlier.least[start] + penalty;
      double tolerance = costs.tolerance(before);
      int place = from;
      if (place == start) {
        offer(start, place + shortest, before, tolerance);
        place++;
      }
      for (; place < to; place++) {
        if (!mayExceed(costs.count(start, place), cornerLength, cornerCount, place - start)) {
          return false;
        }
        corners[hull + place] = start;
        offer(start, place + shortest, before, tolerance);
      }
      return true;
    }

    private void offer(int start, int end, double before, double tolerance) {
      double total = before + costs.cost(start, end);
      if (total - tolerance <= least[end]) {
        best[end] = start;
        if (total < least[end]) {
          least[end] = total;
        }
      }
    }
  }
}
