package org.changebound.segment.laplace;

import java.util.function.DoubleFunction;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;
import org.changebound.input.time.Times;
import org.changebound.numeric.Matrices;
import org.changebound.segment.series.Timeline;

/**
 * A pattern in the log rate: a sum of known curves of time, with independent normal coefficients of
 * one scale.
 *
 * @param curves gives the value of each at a moment
 */
public record Season(int size, DoubleFunction<double[]> curves) {
  public static final Season NONE = new Season(0, moment -> new double[0]);

  private static final int MOST_HARMONICS = 6;
  private static final double MONTH = Times.YEAR / 12;

  /**
   * The year's harmonics. There are none unless the rows are dated, are at most a quarter apart,
   * and cover two years.
   */
  public static Season yearly(Timeline timeline, boolean rowsAreEvents) {
    double width = rowsAreEvents ? Times.DAY : timeline.usualWidth();
    if (timeline.clock() != Timeline.Clock.CALENDAR
        || width > 3.2 * MONTH
        || timeline.span() < 1.98 * Times.YEAR) {
      return NONE;
    }
    boolean monthly =
        width > 0.9 * MONTH && Math.abs(width / MONTH - Math.rint(width / MONTH)) < 0.05;
    double first = timeline.moment(0);
    // Each January must have the same phase, though months differ in length.
    return harmonics(
        Times.YEAR,
        width,
        moment -> monthly ? first + MONTH * Math.rint((moment - first) / MONTH) : moment);
  }

  /** The harmonics of a period that rows of some width can show, the k-th of size k^-1.5. */
  public static Season harmonics(double period, double width, DoubleUnaryOperator evened) {
    int harmonics = (int) Math.min(MOST_HARMONICS, Math.round(period / 2 / width));
    return new Season(
        2 * harmonics,
        moment -> {
          double[] values = new double[2 * harmonics];
          double angle = 2 * Math.PI * (evened.applyAsDouble(moment) / period % 1);
          double cosine = FastMath.cos(angle);
          double sine = FastMath.sin(angle);
          double x = 1;
          double y = 0;
          for (int k = 1; k <= harmonics; k++) {
            double turned = x * cosine - y * sine;
            y = x * sine + y * cosine;
            x = turned;
            values[2 * k - 2] = x / (k * Math.sqrt(k));
            values[2 * k - 1] = y / (k * Math.sqrt(k));
          }
          return values;
        });
  }

  /** A level of its own for each group of moments. */
  public static Season ofGroups(int groups, DoubleToIntFunction groupOf) {
    return new Season(
        groups,
        moment -> {
          double[] values = new double[groups];
          values[groupOf.applyAsInt(moment)] = 1;
          return values;
        });
  }

  public double at(double moment, double[] coefficients) {
    return Matrices.dot(curves.apply(moment), coefficients, size);
  }
}
