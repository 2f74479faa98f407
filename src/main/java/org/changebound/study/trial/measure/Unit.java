package org.changebound.study.trial.measure;

/**
 * What kind of number a measure is. That settles its interval, its ideal value, and what {@code
 * precision} asks of it.
 */
public enum Unit {
  /** 0 or 1 on each trial. */
  SHARE,
  /** From 0 to 1 on each trial. */
  SCORE,
  SIGNED_CHANGES,
  SAMPLES,
  SIGNED_SAMPLES,
  /** Its mean is reported as a root, in samples. */
  SQUARED_SAMPLES,
  SQUARED_RATE;

  // A burst or a dip that is none brings two changes at once.
  private static final double USUAL_MISCOUNT = 2;

  /** The mean as it is reported, for series of about this length. */
  public Measurement measurement(WeightedMean mean, double length) {
    WeightedMean.Interval ends =
        this == SHARE ? mean.shareInterval() : mean.interval(largestStep(length), tail());
    boolean unknown = mean.trials() < 2 && this != SHARE;
    double low = unknown ? Double.NaN : clipped(ends.low());
    double high = unknown ? Double.NaN : clipped(ends.high());
    double value = clipped(mean.value());
    double error = mean.standardError();
    if (this == SQUARED_SAMPLES) {
      double root = Math.sqrt(value);
      return new Measurement(
          root,
          root == 0 ? error : error / (2 * root),
          Math.sqrt(low),
          Math.sqrt(high),
          mean.trials());
    }
    return new Measurement(value, error, low, high, mean.trials());
  }

  /** The mean of two methods' differences, which has no limits. */
  public Measurement difference(WeightedMean mean, double length) {
    WeightedMean.Interval ends = mean.interval(largestStep(length), tail());
    boolean unknown = mean.trials() < 2;
    return new Measurement(
        mean.value(),
        mean.standardError(),
        unknown ? Double.NaN : ends.low(),
        unknown ? Double.NaN : ends.high(),
        mean.trials());
  }

  /** Whether a value can lie on either side of the ideal one. */
  public boolean isSigned() {
    return this == SIGNED_CHANGES || this == SIGNED_SAMPLES;
  }

  /**
   * The interval's half-width as {@code precision} sees it. Relative to the value it could never be
   * reached for a share or a bias near 0. So a share's is absolute, and a signed value's is
   * relative to the root mean square of the trials, if that is over 1.
   */
  public double imprecision(Measurement found) {
    double spread = found.standardError() * Math.sqrt((double) found.trials());
    double scale =
        switch (this) {
          case SHARE, SCORE -> 1;
          case SIGNED_CHANGES, SIGNED_SAMPLES ->
              Math.max(1, Math.sqrt(found.value() * found.value() + spread * spread));
          case SAMPLES, SQUARED_SAMPLES, SQUARED_RATE -> found.value() > 0 ? found.value() : 1;
        };
    return (found.high() - found.low()) / 2 / scale;
  }

  double ideal() {
    return this == SHARE || this == SCORE ? 1 : 0;
  }

  private double clipped(double value) {
    return switch (this) {
      case SHARE, SCORE -> Math.max(0, Math.min(1, value));
      case SIGNED_CHANGES, SIGNED_SAMPLES -> value;
      case SAMPLES, SQUARED_SAMPLES, SQUARED_RATE -> Math.max(0, value);
    };
  }

  /**
   * A misplaced change can be far off, and its square more so. These factors were set by
   * simulation.
   */
  private double tail() {
    return switch (this) {
      case SHARE, SCORE, SIGNED_CHANGES, SQUARED_RATE -> 1;
      case SAMPLES, SIGNED_SAMPLES -> 1.5;
      case SQUARED_SAMPLES -> 3;
    };
  }

  private double largestStep(double length) {
    return switch (this) {
      case SHARE, SCORE -> 1;
      case SIGNED_CHANGES -> USUAL_MISCOUNT;
      case SAMPLES, SIGNED_SAMPLES -> length;
      case SQUARED_SAMPLES -> length * length;
      // A fitted rate's error is the same on every trial only if the counts play no part in it.
      case SQUARED_RATE -> 0;
    };
  }
}
