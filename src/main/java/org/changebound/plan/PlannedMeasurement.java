package org.changebound.plan;

import org.changebound.base.InputException;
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

  public PlannedMeasurement {
    for (double rate : new double[] {before, after}) {
      if (rate != 0) {
        requireSize("each of --rates must be 0 or", rate);
      }
    }
    requireSize("--duration must be", duration);
    if (Math.max(before, after) * duration > MOST_COUNTS) {
      throw new InputException(
          "these rates and this duration make more than 1e15 counts. Check that both are in the same unit of time, or shorten --duration.");
    }
    if (bin != null) {
      requireShare("--bin", bin, duration);
      if (wholeBins(duration, bin) < 3) {
        throw new InputException(
            "--duration holds fewer than 3 bins of %s, which leaves a change no choice of place. Use a smaller --bin."
                .formatted(Text.exact(bin)));
      }
    }
    if (within != null) {
      requireShare("--within", within, duration);
    }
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

  private static void requireShare(String flag, double value, double duration) {
    requireSize(flag + " must be", value);
    if (value < LEAST_SHARE * duration) {
      throw new InputException(
          flag
              + " must be at least 1e-12 of --duration, but is "
              + Text.exact(value)
              + ". Shorten --duration.");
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
