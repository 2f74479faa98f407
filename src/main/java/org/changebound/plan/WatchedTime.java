package org.changebound.plan;

import org.changebound.base.Pulse;
import org.changebound.bound.limit.FixedRates;
import org.jspecify.annotations.Nullable;

/** A time that is watched, with a change equally likely at any of its places. */
record WatchedTime(double duration, @Nullable Double bin) {
  // Bins are too fine to matter once the error's recursion fades over this many of them.
  private static final int FINE_STEPS = 200;
  private static final double FADED = 14;
  private static final int MOST_STEPS = 600;
  // With more places than this, the ends of the window no longer count.
  private static final int MOST_PLACES = 1_000_000_000;

  /** The least RMSE of any method, even one that is told both rates. */
  double leastRmse(double before, double after) {
    double fine = Math.min(duration, FADED / FixedRates.distance(before, after)) / FINE_STEPS;
    boolean binned = bin != null && bin * MOST_STEPS > fine * FINE_STEPS;
    double width = bin != null && binned ? bin : fine;
    double places =
        binned ? (double) (Question.wholeBins(duration, width) - 1) : Math.rint(duration / width);
    return width
        * Math.sqrt(
            FixedRates.mse(
                before * width,
                after * width,
                (int) Math.min(places, MOST_PLACES),
                MOST_STEPS,
                Pulse.NONE));
  }

  /** The RMSE of taking a bin's nearest edge for a change anywhere in it. */
  double roundingRmse() {
    return bin == null ? 0 : bin / Math.sqrt(12);
  }
}
