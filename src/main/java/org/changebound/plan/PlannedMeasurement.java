package org.changebound.plan;

import org.changebound.base.Caller;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A measurement, in the user's own unit of time.
 *
 * @param bin the width over which counts are summed; null if events are timed one by one
 * @param within the RMSE that is wanted, if any
 */
public record PlannedMeasurement(
    double before, double after, double duration, @Nullable Double bin, @Nullable Double within) {
  private static final double MOST_COUNTS = 1e15;
  private static final double LEAST_SIZE = 1e-30;
  private static final double MOST_SIZE = 1e30;
  private static final double LEAST_SHARE = 1e-12;

  /** Returns this, unless it is impossible or past a limit. */
  public PlannedMeasurement checked(Caller caller) {
    for (double rate : new double[] {before, after}) {
      if (rate != 0) {
        requireSize(caller.say("each of %s must be 0 or", Setting.RATES), rate);
      }
    }
    requireSize(caller.say("%s must be", Setting.DURATION), duration);
    if (Math.max(before, after) * duration > MOST_COUNTS) {
      throw caller.fault(
          "these rates and this duration make more than 1e15 counts. Check that both are in the same unit of time, or shorten %s.",
          Setting.DURATION);
    }
    if (bin != null) {
      requireShare(Setting.BIN, bin, caller);
      if (wholeBins(duration, bin) < 3) {
        throw caller.fault(
            "%s holds fewer than 3 bins of %s, which leaves a change no choice of place. Use a smaller %s.",
            Setting.DURATION, Text.exact(bin), Setting.BIN);
      }
    }
    if (within != null) {
      requireShare(Setting.WITHIN, within, caller);
    }
    return this;
  }

  /** The whole bins in a duration. It forgives rounding, so that 0.3 holds three of 0.1. */
  public static long wholeBins(double duration, double bin) {
    return (long) (duration / bin * (1 + 1e-14));
  }

  /** The end of the duration that fills no bin, and is left out. */
  public double unwatched() {
    double rest = bin == null ? 0 : duration - bin * (double) wholeBins(duration, bin);
    return rest > 1e-13 * duration ? rest : 0;
  }

  public boolean hasChange() {
    return before != after;
  }

  private void requireShare(Setting setting, double value, Caller caller) {
    requireSize(caller.say("%s must be", setting), value);
    if (value < LEAST_SHARE * duration) {
      throw caller.fault(
          "%s must be at least 1e-12 of %s, but is %s. Shorten %2$s.",
          setting, Setting.DURATION, Text.exact(value));
    }
  }

  private static void requireSize(String subject, double value) {
    if (!(value >= LEAST_SIZE && value <= MOST_SIZE)) {
      throw new InputException(
          "%s a positive number from 1e-30 to 1e30, not %s."
              .formatted(subject, Double.isFinite(value) ? Text.exact(value) : value));
    }
  }
}
