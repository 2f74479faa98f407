package org.changebound.input.format;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Column;

/** What a table's data rows look like, so that an unclear row can be compared with them. */
final class TypicalRow {
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((?:grand |sub)?(?:total|sum|summe|gesamt|mean|average)s?)\\b(.{0,20})");
  private static final int SAMPLE = 200;

  private final SheetRows rows;
  // The kind of most cells in each column.
  private final List<Column.Type> usual;

  /** Of the rows from one up to another. */
  TypicalRow(SheetRows rows, int from, int to) {
    this.rows = rows;
    List<List<Column.Type>> unmarked = sample(from, to, row -> !rows.isMarked(row));
    List<List<Column.Type>> sample =
        unmarked.isEmpty() && to - from > 3 ? sample(from, to, row -> true) : unmarked;
    usual =
        IntStream.range(0, usualWidth(sample.stream().mapToInt(List::size).toArray()))
            .mapToObj(column -> usualKind(sample, column))
            .toList();
  }

  private List<List<Column.Type>> sample(int from, int to, IntPredicate chosen) {
    return IntStream.range(from, to)
        .filter(chosen.and(rows::hasValue))
        .limit(SAMPLE)
        .mapToObj(rows::kinds)
        .toList();
  }

  private static Column.Type usualKind(List<List<Column.Type>> sample, int column) {
    return CellKinds.usual(
        sample.stream().filter(row -> column < row.size()).map(row -> row.get(column)));
  }

  /** Short rows only lack values, so the widest width that is at all common is the table's. */
  static int usualWidth(int[] widths) {
    int[] rowsOfWidth = new int[Arrays.stream(widths).max().orElse(0) + 1];
    Arrays.stream(widths).forEach(width -> rowsOfWidth[width]++);
    return IntStream.range(1, rowsOfWidth.length)
        .filter(width -> 4L * rowsOfWidth[width] >= widths.length)
        .max()
        .orElse(Math.max(1, rowsOfWidth.length - 1));
  }

  /** No more than the cells that are looked at. */
  int width() {
    return usual.size();
  }

  boolean labelsAreValues() {
    return rows.isValue(usual.get(0));
  }

  /** Whether the cells from a column on are of their columns' kinds, or missing. */
  boolean conforms(int row, int start) {
    return IntStream.range(start, usual.size())
        .filter(column -> rows.isValue(usual.get(column)))
        .allMatch(
            column ->
                rows.kind(row, column) == usual.get(column)
                    || rows.kind(row, column) == Column.Type.EMPTY);
  }

  /** Whether nothing but its first cell sets a row apart from the data. */
  boolean looksLikeData(int row) {
    return width() > 1
        && Math.min(rows.width(row), SheetRows.MOST_CELLS) <= usual.size()
        && conforms(row, 1)
        && IntStream.range(1, usual.size())
            .anyMatch(
                column -> rows.isValue(usual.get(column)) && rows.isValue(rows.kind(row, column)));
  }

  /** Whether a row is a total. Where labels are names, "Total outage" may be an ordinary one. */
  boolean isSummary(int row) {
    Matcher summary = SUMMARY.matcher(rows.cell(row, 0));
    return summary.matches()
        && (labelsAreValues()
            || !looksLikeData(row)
            || (summary.group(2).matches("[\\W\\d]*")
                && !rows.kinds(row).contains(Column.Type.TIME)));
  }
}
