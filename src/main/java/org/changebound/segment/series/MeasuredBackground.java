package org.changebound.segment.series;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.input.table.Column;
import org.changebound.segment.series.reading.ValueShape;
import org.changebound.text.Text;

/** Turns a column of background counts into a known factor on each row's rate. */
final class MeasuredBackground {
  // A counted background is averaged until it rests on so many counts, and so is good to 5%.
  private static final double ENOUGH_COUNTS = 400;
  // Of a row that has neither a count nor a background, which must not look missing.
  private static final double LEAST_FACTOR = 1e-9;

  private MeasuredBackground() {}

  /** In the file's own order; 0 where the count is missing. */
  static double[] read(Column column, double[] counts) {
    double[] values = column.numbers(false).clone();
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(counts[row])) {
        values[row] = 0;
      } else if (!(values[row] >= 0 && values[row] < 1e30)) {
        String fault = "the background '" + column.cell(row) + "' is missing or negative.";
        throw column.table().error(row, fault + " Correct it, or write NA for the count.");
      }
    }
    return values;
  }

  /** Each row's background for a unit of exposure, over the mean of that. */
  static double[] factors(
      double[] background, Observations data, IntFunction<String> labels, List<String> warnings) {
    int rows = data.rows();
    double[] sums = new double[rows + 1];
    double[] exposure = new double[rows + 1];
    for (int row = 0; row < rows; row++) {
      sums[row + 1] = sums[row] + (data.exposure()[row] > 0 ? background[row] : 0);
      exposure[row + 1] = exposure[row] + data.exposure()[row];
    }
    if (sums[rows] == 0) {
      throw new InputException(
          "the background is 0 in every row. Check that it is the right column.");
    }
    double[] watched =
        IntStream.range(0, rows)
            .filter(row -> data.exposure()[row] > 0)
            .mapToDouble(row -> background[row])
            .toArray();
    int reach =
        new ValueShape(watched).wereCounted()
            ? (int) Math.min(rows / 10.0, ENOUGH_COUNTS * rows / sums[rows] / 2)
            : 0;
    if (reach > 0) {
      warnings.add(
          "The background scatters as counts do, so it was averaged over "
              + Text.count(2L * reach + 1, "row")
              + ".");
    }
    double[] factors = new double[rows];
    for (int row = 0; row < rows; row++) {
      int from = Math.max(0, row - reach);
      int to = Math.min(rows, row + reach + 1);
      double own =
          reach == 0
              ? background[row] / data.exposure()[row]
              : (sums[to] - sums[from] + 0.5) / (exposure[to] - exposure[from]);
      if (own == 0 && data.counts()[row] > 0) {
        throw new InputException(
            "the background is 0 at %s, where there are counts, so they have no ratio to it. Correct it, or write NA for the count."
                .formatted(labels.apply(row)));
      }
      factors[row] =
          data.exposure()[row] > 0 ? Math.max(LEAST_FACTOR, own * exposure[rows] / sums[rows]) : 1;
    }
    return factors;
  }
}
