package org.changebound.plan;

import org.changebound.base.Heartbeat;
import org.changebound.study.bound.limit.FixedRates;
import org.jspecify.annotations.Nullable;

/** A time that is watched, with a change equally likely at any of its places. */
record ObservationPeriod(double duration, @Nullable Double bin) {
  // RMSE times the Bhattacharyya distance, which is from 0.5 to 0.55 in a long window.
  static final double RMSE_TIMES_DISTANCE = 0.53;

  // Once the RMSE spans about this many bins, binning adds under 2% to the mean square error.
  private static final double WIDE_SPREAD = 2.5;
  // Bins are as good as continuous time once the error's recursion spans this many of them.
  private static final int FINE_STEPS = 200;
  private static final double FADED = 14;
  private static final int MOST_STEPS = 600;
  // With more places than this, the ends of the window no longer count.
  private static final int MOST_PLACES = 1_000_000_000;

  /** The least RMSE of any method, even one that is told both rates. */
  double leastRmse(double before, double after) {
    if (bin == null) {
      return edgeRmse(before, after);
    }
    long bins = PlannedMeasurement.wholeBins(duration, bin);
    double spread =
        Math.min(
            (double) bins / Math.sqrt(12),
            RMSE_TIMES_DISTANCE / FixedRates.distance(before * bin, after * bin));
    // The simulated and the approximate error are blended, so that a root search meets no jump.
    double simulated = Math.max(0, Math.min(1, WIDE_SPREAD + 1 - spread));
    double mse = 0;
    if (simulated > 0) {
      mse += simulated * ChangeAnywhere.leastMse(before * bin, after * bin, bins);
    }
    if (simulated < 1) {
      mse += (1 - simulated) * wideMse(before * bin, after * bin, (double) bins);
    }
    return bin * Math.sqrt(mse);
  }

  /**
   * The mean square error in squared bins, where it spans many bins. Binning then acts like
   * rounding the place, which adds 1/12; less, as the error nears that of a blind guess.
   */
  private static double wideMse(double before, double after, double bins) {
    double unbinned = new ObservationPeriod(bins, null).edgeRmse(before, after);
    double share = unbinned / bins;
    return unbinned * unbinned + (1.0 / 12 - share * share);
  }

  /** The same for a change on the edge of a bin, if there are bins. */
  double edgeRmse(double before, double after) {
    double fine = Math.min(duration, FADED / FixedRates.distance(before, after)) / FINE_STEPS;
    boolean binned = bin != null && bin * MOST_STEPS > fine * FINE_STEPS;
    double width = bin != null && binned ? bin : fine;
    double places =
        binned
            ? (double) (PlannedMeasurement.wholeBins(duration, width) - 1)
            : Math.rint(duration / width);
    int kept = (int) Math.min(places, MOST_PLACES);
    return width
        * Math.sqrt(
            FixedRates.mse(before * width, after * width, kept, MOST_STEPS, Heartbeat.NONE));
  }

  /** The RMSE of taking a bin's nearest edge for a change anywhere in it. */
  double roundingRmse() {
    return bin == null ? 0 : bin / Math.sqrt(12);
  }
}
