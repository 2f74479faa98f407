package org.changebound.segment.check;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.changebound.segment.series.Observations;

/**
 * Looks for a cycle that was neither sought nor named: a peak in the periodogram of the differences
 * between neighbouring rows, far above the median near it. Steps and drifts make no such peak.
 */
final class HiddenCycle {
  private static final int MOST_ROWS = 1 << 13;
  private static final int FEWEST_REPEATS = 5;
  // The frequencies are this many times finer than those of the rows themselves, or more.
  private static final int PADDING = 4;
  // The independent frequencies on each side that give the median. With so few it is rough, and the
  // height of a peak is set by simulation: noise reaches it in about one series of a thousand.
  private static final int NEAR = 12;
  private static final double PEAK = 45;

  private HiddenCycle() {}

  /** The longest period that shows, in rows. */
  static OptionalDouble period(Observations data) {
    int rows = Math.min(data.rows(), MOST_ROWS);
    if (rows < 4 * NEAR) {
      return OptionalDouble.empty();
    }
    double[] differences = new double[2 * PADDING * Integer.highestOneBit(rows - 1)];
    double scale = 1 / Math.sqrt(data.meanRate());
    for (int row = 1; row < rows; row++) {
      double difference = (root(data, row) - root(data, row - 1)) * scale;
      differences[row] = Double.isNaN(difference) ? 0 : difference;
    }
    Complex[] spectrum =
        new FastFourierTransformer(DftNormalization.STANDARD)
            .transform(differences, TransformType.FORWARD);
    double[] power =
        Arrays.stream(spectrum, 0, spectrum.length / 2 + 1)
            .mapToDouble(
                each -> each.getReal() * each.getReal() + each.getImaginary() * each.getImaginary())
            .toArray();
    int spacing = differences.length / rows;
    return IntStream.range(FEWEST_REPEATS * spacing, power.length)
        .filter(at -> isPeak(power, at, spacing))
        .mapToDouble(at -> rounded((double) differences.length / at, rows))
        .findFirst();
  }

  private static boolean isPeak(double[] power, int at, int spacing) {
    IntUnaryOperator held = index -> Math.max(0, Math.min(power.length - 1, index));
    // The side lobes of a strong peak are no peaks of their own.
    if (IntStream.rangeClosed(at - 3 * spacing, at + 3 * spacing)
        .map(held)
        .anyMatch(other -> power[other] > power[at])) {
      return false;
    }
    double[] near =
        IntStream.rangeClosed(-NEAR, NEAR)
            .map(i -> at + i * spacing)
            .filter(other -> other >= 0 && other < power.length)
            .mapToDouble(other -> power[other])
            .sorted()
            .toArray();
    return power[at] > PEAK * near[near.length / 2] && power[at] > 1e-6;
  }

  /** To whole rows, where the series is too short to tell the difference. */
  private static double rounded(double period, int rows) {
    return Math.abs(period - Math.rint(period)) < 0.25 * period * period / rows
        ? Math.rint(period)
        : Math.rint(100 * period) / 100;
  }

  private static double root(Observations data, int row) {
    return Math.sqrt((double) data.counts()[row] / data.exposure()[row]);
  }
}
