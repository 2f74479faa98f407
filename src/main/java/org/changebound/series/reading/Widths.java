package org.changebound.series.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.table.Column;

/** Rows that each give their start and their end, and differ in width. */
record Widths(Column start, Column end, double[] widths) {
  private static final double UNEVEN = 1.5;
  private static final int FEWEST_ROWS = 5;

  /** Two neighbouring columns, of which the second is nearly always the first one's next. */
  static Optional<Widths> find(List<Column> columns) {
    return IntStream.range(1, columns.size())
        .mapToObj(i -> of(columns.get(i - 1), columns.get(i)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private static Optional<Widths> of(Column start, Column end) {
    int rows = start.size();
    if (rows < FEWEST_ROWS
        || IntStream.range(1, FEWEST_ROWS)
            .noneMatch(row -> start.cell(row).equals(end.cell(row - 1)))) {
      return Optional.empty();
    }
    double[] starts = start.tryNumbers().orElse(null);
    double[] ends = end.tryNumbers().orElse(null);
    if (starts == null || ends == null) {
      return Optional.empty();
    }
    double[] widths =
        IntStream.range(0, rows).mapToDouble(row -> ends[row] - starts[row]).toArray();
    var range = Arrays.stream(widths).summaryStatistics();
    long joined = IntStream.range(1, rows).filter(row -> starts[row] == ends[row - 1]).count();
    return range.getMin() > 0
            && range.getMax() > UNEVEN * range.getMin()
            && 4 * joined > 3L * (rows - 1)
        ? Optional.of(new Widths(start, end, widths))
        : Optional.empty();
  }

  /**
   * Whether neighbouring values differ less, as Poisson counts, if they grow with the width than if
   * not.
   */
  boolean areExposureOf(double[] values) {
    return misfit(values, row -> widths[row]) < misfit(values, row -> 1);
  }

  private static double misfit(double[] values, IntToDoubleFunction width) {
    return IntStream.range(1, values.length)
        .mapToDouble(
            row -> {
              double share =
                  width.applyAsDouble(row)
                      / (width.applyAsDouble(row) + width.applyAsDouble(row - 1));
              double both = values[row] + values[row - 1];
              return Math.abs(values[row] - share * both) / Math.sqrt(both * share * (1 - share));
            })
        .filter(Double::isFinite)
        .sum();
  }
}
