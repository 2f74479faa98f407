package org.changebound.segment.series.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.jspecify.annotations.Nullable;

/**
 * Rows that each give their start and their end, and differ in width.
 *
 * @param name how the widths were reckoned
 * @param period what a width of 1 is, for dates
 * @param areKnown whether each has a width, and most adjoin, which shows what an end includes
 */
record Widths(
    Column start,
    Column end,
    String name,
    double[] widths,
    TimeOrder.@Nullable Grid period,
    boolean areKnown) {
  // Just above 31/28, so that months, like the days of summer time, stay equal periods.
  private static final double UNEVEN = 1.125;
  private static final int FEWEST_ROWS = 5;
  // In standard deviations.
  private static final double CLEAR_MISFIT = 3;

  /** Two columns that are headed so, or neighbours whose rows adjoin. */
  static Optional<Widths> find(List<Column> columns) {
    Column start = headed(columns, Headings.START);
    Column end = headed(columns, Headings.END);
    Optional<Widths> headed =
        start == null || end == null ? Optional.empty() : of(start, end, true);
    return headed.or(
        () ->
            IntStream.range(1, columns.size())
                .filter(i -> !(columns.get(i - 1).equals(start) && columns.get(i).equals(end)))
                .filter(i -> mayAdjoin(columns.get(i - 1), columns.get(i)))
                .mapToObj(i -> of(columns.get(i - 1), columns.get(i), false))
                .flatMap(Optional::stream)
                .findFirst());
  }

  private static @Nullable Column headed(List<Column> columns, String words) {
    return columns.stream()
        .filter(column -> column.hasWord(words) && !column.hasWord(Headings.COUNT))
        .findFirst()
        .orElse(null);
  }

  /** A look at the first rows, which spares reading every column of a long file. */
  private static boolean mayAdjoin(Column start, Column end) {
    return (start.type() == Column.Type.TIME && end.type() == Column.Type.TIME)
        || IntStream.range(1, Math.min(FEWEST_ROWS, start.size()))
            .anyMatch(
                row -> follows(start, row, end, row - 1) || follows(start, row - 1, end, row));
  }

  private static boolean follows(Column start, int row, Column end, int before) {
    return start.cell(row).equals(end.cell(before))
        || start.field().cells().number(row) == end.field().cells().number(before) + 1;
  }

  private static Optional<Widths> of(Column start, Column end, boolean headed) {
    RowEdges edges = start.size() < FEWEST_ROWS ? null : RowEdges.of(start, end).orElse(null);
    if (edges == null) {
      return Optional.empty();
    }
    double[] widths = edges.widths();
    // A width of 0 counts: a visit of one day ends on the day that it starts.
    var range = Arrays.stream(widths).filter(width -> width >= 0).summaryStatistics();
    boolean adjoin = edges.adjoin;
    // Counts "from" and "to" a place overlap, and so do days with their dates of report.
    boolean areEdges =
        edges.starts.isCalendar()
            ? headed || (adjoin && !edges.overlap())
            : adjoin || (headed && !edges.overlap());
    if (!areEdges
        || 4 * range.getCount() <= 3L * widths.length
        || range.getMax() <= UNEVEN * range.getMin()) {
      return Optional.empty();
    }
    TimeOrder.Grid period =
        edges.starts.isCalendar()
            ? new TimeOrder(edges.starts)
                .periods()
                .orElseGet(() -> new TimeOrder.Grid(Math.max(1, edges.tick()), false))
            : null;
    double unit = period == null ? 1 : period.seconds();
    String formula = end.key() + " - " + start.key() + (edges.included ? " + 1" : "");
    double[] scaled = Arrays.stream(widths).map(width -> width / unit).toArray();
    boolean known = adjoin && range.getCount() == widths.length && range.getMin() > 0;
    return Optional.of(new Widths(start, end, formula, scaled, period, known));
  }

  boolean areDated() {
    return period != null;
  }

  Column asColumn() {
    return start.table().derived(new Field(name, Cells.ofNumbers(widths)));
  }

  /**
   * Whether neighbouring values differ less, as Poisson counts, if they grow with the width than if
   * not. One change of width among sparse counts tells little, so a heading that names counts
   * stands unless they clearly speak against it.
   */
  boolean areExposureOf(Column column) {
    double allowance =
        column.hasWord(Headings.COUNT) && !column.hasWord(Headings.MEAN) ? CLEAR_MISFIT : 0;
    return column
        .tryNumbers()
        .filter(values -> misfit(values, row -> widths[row]) < misfit(values, row -> 1) + allowance)
        .isPresent();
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
