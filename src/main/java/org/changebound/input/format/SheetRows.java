package org.changebound.input.format;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.input.table.CellKinds;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Grid;
import org.changebound.input.table.TimeHeadings;

/** Classifies each of a sheet's rows by its own cells. Empty columns on the left are ignored. */
final class SheetRows {
  // Enough cells to tell a row's kind by.
  static final int MOST_CELLS = 50;

  private static final Pattern RULE = Pattern.compile("[-=_+:| ]{3,}");

  private final Grid grid;
  private final CellKinds kinds;
  private final int margin;
  // A cell such as "100 rows" counts as a value only in a sheet that has few plain values.
  private final boolean quantitiesCount;

  SheetRows(Grid grid, CellKinds kinds) {
    this.grid = grid;
    this.kinds = kinds;
    int least = Integer.MAX_VALUE;
    for (int row = 0; row < grid.rows() && least > 0; row++) {
      if (grid.width(row) > 0 && !TextInput.isMarked(grid.text(row, 0))) {
        int empty = 0;
        while (grid.text(row, empty).isEmpty()) {
          empty++;
        }
        least = Math.min(least, empty);
      }
    }
    margin = least == Integer.MAX_VALUE ? 0 : least;
    int[] first = IntStream.range(0, grid.rows()).limit(200).toArray();
    quantitiesCount =
        Arrays.stream(first).filter(row -> kinds(row).contains(Column.Type.QUANTITY)).count()
            > 2
                * Arrays.stream(first)
                    .filter(row -> kinds(row).stream().anyMatch(Column.Type::isValue))
                    .count();
  }

  int size() {
    return grid.rows();
  }

  int line(int row) {
    return grid.line(row);
  }

  int width(int row) {
    return Math.max(0, grid.width(row) - margin);
  }

  String cell(int row, int column) {
    return grid.text(row, column + margin);
  }

  List<String> cells(int row) {
    return IntStream.range(0, width(row)).mapToObj(column -> cell(row, column)).toList();
  }

  int inGrid(int column) {
    return column + margin;
  }

  Cells column(int column) {
    return grid.column(column + margin);
  }

  Column.Type kind(int row, int column) {
    return Double.isNaN(grid.number(row, column + margin))
        ? kinds.of(cell(row, column))
        : Column.Type.NUMBER;
  }

  List<Column.Type> kinds(int row) {
    return IntStream.range(0, Math.min(width(row), MOST_CELLS))
        .mapToObj(column -> kind(row, column))
        .toList();
  }

  boolean isValue(Column.Type kind) {
    return kind.isValue() || (quantitiesCount && kind == Column.Type.QUANTITY);
  }

  boolean hasValue(int row) {
    return IntStream.range(0, width(row)).anyMatch(column -> isValue(kind(row, column)));
  }

  /** A quick sign of an ordinary row of data, which spares a long file the other tests. */
  boolean startsWithDigit(int row) {
    if (!Double.isNaN(grid.number(row, margin))) {
      return true;
    }
    String first = cell(row, 0);
    return !first.isEmpty() && Character.isDigit(first.charAt(0));
  }

  boolean isMarked(int row) {
    return TextInput.isMarked(grid.text(row, 0));
  }

  /** A line of dashes under a header, as SQL clients and Markdown draw it. */
  boolean isRule(int row) {
    return width(row) > 0
        && RULE.matcher(cell(row, 0)).matches()
        && cells(row).stream().allMatch(RULE.asMatchPredicate());
  }

  Optional<TimeHeadings> run(int row) {
    return TimeHeadings.among(Cells.ofText(width(row), column -> cell(row, column)), kinds);
  }

  boolean areAlike(int row, int other) {
    return width(row) == width(other)
        && IntStream.range(0, width(row))
            .allMatch(column -> cell(row, column).equals(cell(other, column)));
  }
}
