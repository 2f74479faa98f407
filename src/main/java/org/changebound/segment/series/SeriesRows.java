package org.changebound.segment.series;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts on their way to a series, one entry for each row.
 *
 * @param counts NaN where missing
 * @param measured the background that a column gives
 */
record SeriesRows(
    double[] counts,
    double[] exposure,
    double[] positions,
    double @Nullable [] measured,
    IntFunction<String> labels) {
  int size() {
    return counts.length;
  }

  SeriesRows picked(int[] rows) {
    IntFunction<String> before = labels;
    return new SeriesRows(
        picked(counts, rows),
        picked(exposure, rows),
        picked(positions, rows),
        measured == null ? null : picked(measured, rows),
        row -> before.apply(rows[row]));
  }

  private static double[] picked(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  double usualExposure() {
    double[] known = Arrays.stream(exposure).filter(each -> each > 0).sorted().toArray();
    return known.length == 0 ? 1 : known[(known.length - 1) / 2];
  }

  Observations observations() {
    return new Observations(
        Arrays.stream(counts).mapToLong(count -> (long) count).toArray(),
        IntStream.range(0, size())
            .mapToDouble(row -> Double.isNaN(counts[row]) ? 0 : exposure[row])
            .toArray());
  }
}
