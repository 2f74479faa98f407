package org.changebound.study.estimator.likelihood;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.IntConversions;

/**
 * The places where the last segment of a best segmentation may still start.
 *
 * <p>A start is dropped once there is no rate of its segment at which it beats both the newest
 * start and the start before it. That is the dual test with one constraint of Runge, Truong and
 * Querné (DUST, 2025), and it includes PELT's (Killick et al., 2012). Of the order of ln T starts
 * then stay, whether changes are many or few. A smooth trend in very large counts keeps more.
 */
final class SegmentStarts {
  // A test costs as much as weighing a start several times, so starts are tested in rounds.
  private static final int STARTS_PER_ROUND = 12;

  private final SegmentCosts costs;
  // For each start: its place, and the least cost of all that lies before it.
  private int[] places = new int[32];
  private double[] before = new double[32];
  // Outside these, another start is known to be better at every log rate.
  private double[] leastLogRates = new double[32];
  private double[] mostLogRates = new double[32];
  private int size;
  private int untested;
  // Of the last end: the best start's index, and its total.
  private int best;
  private double least;

  SegmentStarts(SegmentCosts costs) {
    this.costs = costs;
  }

  /** Adds a start that lies after all others, and may drop those that it makes useless. */
  void add(int at, double costBefore) {
    if (++untested >= STARTS_PER_ROUND) {
      untested = 0;
      dropLosersTo(at, costBefore);
    }
    if (size == places.length) {
      grow();
    }
    places[size] = at;
    before[size] = costBefore;
    leastLogRates[size] = Double.NEGATIVE_INFINITY;
    mostLogRates[size] = Double.POSITIVE_INFINITY;
    size++;
  }

  /** The best start of a segment that ends here; of several, the latest. */
  int bestFor(int end) {
    double tolerance = costs.tolerance(before[size - 1]);
    // The last best start is seldom beaten, so from its total on the branch is predictable.
    double lowest = before[best] + costs.cost(places[best], end);
    double tied = lowest + tolerance;
    for (int i = 0; i < size; i++) {
      double total = before[i] + costs.cost(places[i], end);
      if (total <= tied) {
        best = i;
        if (total < lowest) {
          lowest = total;
          tied = total + tolerance;
        }
      }
    }
    least = lowest;
    return places[best];
  }

  /** The cost up to the end of the last {@link #bestFor}. */
  double leastCost() {
    return least;
  }

  private void dropLosersTo(int at, double costBefore) {
    double tolerance = costs.tolerance(costBefore);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (canWin(i, kept - 1, at, costBefore - tolerance / 2, tolerance)) {
        places[kept] = places[i];
        before[kept] = before[i];
        leastLogRates[kept] = leastLogRates[i];
        mostLogRates[kept] = mostLogRates[i];
        kept++;
      }
    }
    size = kept;
    best = 0;
  }

  /**
   * At the log rate x, a stretch with the mean count a costs m e^x - a (x + 1) a sample, for the
   * unit m of the rates. The start wins only if that is under the rise in cost from it to the
   * newest start, and not under the rise from the earlier start to it. So x lies on one side of a
   * bound.
   *
   * @param earlier -1 if no earlier start is left
   */
  private boolean canWin(int start, int earlier, int end, double newest, double tolerance) {
    int at = places[start];
    double count = costs.count(at, end);
    double logRate = costs.logRate(at, end);
    double lead = newest - before[start] + count * logRate;
    if (lead <= 0 || earlier < 0) {
      return lead > 0;
    }
    // The gaps in the mean count and in the rise, each times both lengths.
    double length = IntConversions.asDouble(end - at);
    double earlierLength = IntConversions.asDouble(at - places[earlier]);
    double meanGap = count * earlierLength - costs.count(places[earlier], at) * length;
    double riseGap =
        (before[start] - before[earlier] - tolerance) * length
            - (newest - before[start]) * earlierLength;
    if (meanGap == 0 && riseGap >= 0) {
      return false;
    }
    // The side that gets no bound gets an infinite one, as a branch could not be predicted.
    double bound = meanGap == 0 ? Double.NEGATIVE_INFINITY : riseGap / meanGap - 1;
    double side = Math.copySign(Double.POSITIVE_INFINITY, meanGap);
    double low = Math.max(leastLogRates[start], Math.min(bound, side));
    double high = Math.min(mostLogRates[start], Math.max(bound, side));
    leastLogRates[start] = low;
    mostLogRates[start] = high;
    if (low >= high) {
      return false;
    }
    if (count == 0) {
      return length * costs.unit * FastMath.exp(low) < lead;
    }
    // At d from its best log rate, a segment costs e^d - 1 - d more for each count.
    double d = Math.max(low, Math.min(high, logRate)) - logRate;
    return count * Math.max(d * d * (0.5 + d * (1.0 / 6)), -1 - d) < lead;
  }

  private void grow() {
    places = Arrays.copyOf(places, 2 * size);
    before = Arrays.copyOf(before, 2 * size);
    leastLogRates = Arrays.copyOf(leastLogRates, 2 * size);
    mostLogRates = Arrays.copyOf(mostLogRates, 2 * size);
  }
}
