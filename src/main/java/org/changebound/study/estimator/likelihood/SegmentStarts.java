package org.changebound.study.estimator.likelihood;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The places where the last segment of a best segmentation may still start.
 *
 * <p>A start is dropped once there is no rate of its segment at which it beats both the newest
 * start and the start before it. That is the dual test with one constraint of Runge, Truong and
 * Querné (DUST, 2025), and it includes PELT's (Killick et al., 2012). Of the order of ln T starts
 * then stay, whether changes are many or few. A smooth trend in very large counts keeps more.
 */
final class SegmentStarts {
  private static final class Start {
    final int at;
    // The least cost of all that lies before it.
    final double before;
    // Outside these, another start is known to be better at every log rate.
    double leastLogRate = Double.NEGATIVE_INFINITY;
    double mostLogRate = Double.POSITIVE_INFINITY;
    // Of the segment from here to the end that was last asked for.
    int end;
    double logRate;
    double total;

    Start(int at, double before) {
      this.at = at;
      this.before = before;
    }
  }

  private final SegmentCosts costs;
  private Start[] starts = new Start[32];
  private int size;
  private double least;

  SegmentStarts(SegmentCosts costs) {
    this.costs = costs;
  }

  /** Adds a start that lies after all others, and drops those that it makes useless. */
  void add(int at, double before) {
    double tolerance = costs.tolerance(before);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      Start start = starts[i];
      extend(start, at);
      if (canWin(start, kept == 0 ? null : starts[kept - 1], before - tolerance / 2, tolerance)) {
        starts[kept++] = start;
      }
    }
    if (kept == starts.length) {
      starts = Arrays.copyOf(starts, 2 * kept);
    }
    starts[kept] = new Start(at, before);
    size = kept + 1;
  }

  /** The best start of a segment that ends here; of several, the latest. */
  int bestFor(int end) {
    least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      extend(starts[i], end);
      least = starts[i].total < least ? starts[i].total : least;
    }
    double tied = least + costs.tolerance(least);
    int best = size - 1;
    while (starts[best].total > tied) {
      best--;
    }
    return starts[best].at;
  }

  /** The cost up to the end of the last {@link #bestFor}. */
  double leastCost() {
    return least;
  }

  private void extend(Start start, int end) {
    if (start.end != end) {
      start.end = end;
      start.logRate = costs.logRate(start.at, end);
      start.total = start.before + costs.cost(start.at, end, start.logRate);
    }
  }

  /**
   * At the log rate x, a stretch with the mean count a costs m e^x - a (x + 1) a sample, for the
   * series' mean m. The start wins only if that is under the rise in cost from it to the newest
   * start, and not under the rise from the earlier start to it. So x lies on one side of a bound.
   */
  private boolean canWin(Start start, @Nullable Start earlier, double newest, double tolerance) {
    if (start.total >= newest) {
      return false;
    }
    if (earlier == null) {
      return true;
    }
    int length = start.end - start.at;
    int earlierLength = start.at - earlier.at;
    double mean = costs.count(start.at, start.end) / length;
    double rise = (newest - start.before) / length;
    double meanGap = mean - costs.count(earlier.at, start.at) / earlierLength;
    double riseGap = (start.before - earlier.before - tolerance) / earlierLength - rise;
    if (meanGap > 0) {
      start.leastLogRate = Math.max(start.leastLogRate, riseGap / meanGap - 1);
    } else if (meanGap < 0) {
      start.mostLogRate = Math.min(start.mostLogRate, riseGap / meanGap - 1);
    } else if (riseGap >= 0) {
      return false;
    }
    if (start.leastLogRate >= start.mostLogRate) {
      return false;
    }
    double nearest = Math.max(start.leastLogRate, Math.min(start.mostLogRate, start.logRate));
    return nearest == start.logRate
        || costs.meanRate * FastMath.exp(nearest) - mean * (nearest + 1) < rise;
  }
}
