package org.changebound.input.format;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.TimeHeadings;

/**
 * A table's headings, and the units under them.
 *
 * @param rows the sheet's rows that hold them; none if the table has no header
 */
record Header(
    SheetRows sheet, List<Integer> rows, List<String> headings, List<String> units, int width) {
  /** The last row above the data; or else the last comment, if it has a word for each column. */
  static Header above(SheetRows sheet, int from, int first, int width, char separator) {
    List<Integer> above =
        IntStream.iterate(first - 1, row -> row >= from, row -> row - 1)
            .filter(row -> sheet.width(row) > 0 && !sheet.isRule(row))
            .limit(100)
            .boxed()
            .toList();
    List<Integer> plain =
        above.stream()
            // A title with a year in it may have as many cells as the table.
            .filter(
                row ->
                    !sheet.hasValue(row)
                        || first == sheet.size()
                        || sheet.line(row) + 1 == sheet.line(row + 1)
                        || sheet.run(row).isPresent())
            .filter(
                row ->
                    !sheet.isMarked(row)
                        && !(separator == ' '
                            && TextInput.isCommand(String.join(" ", sheet.cells(row)))))
            .toList();
    if (plain.size() > 1
        && width > 1
        && sheet.width(plain.get(1)) >= width
        && areUnits(sheet.cells(plain.get(0)))) {
      List<String> headings = sheet.cells(plain.get(1));
      return new Header(
          sheet, plain.subList(0, 2), headings, sheet.cells(plain.get(0)), headings.size());
    }
    if (plain.size() > 1
        && separator != ' '
        && width > 1
        && sheet.width(plain.get(0)) == 1
        && couldBe(sheet, plain.get(1), width)) {
      // pandas gives the name of its index a row of its own, under headings of several levels.
      List<String> headings = sheet.cells(plain.get(1));
      return new Header(sheet, plain.subList(0, 2), headings, List.of(), headings.size());
    }
    List<String> cells = plain.isEmpty() ? List.of() : sheet.cells(plain.get(0));
    if (cells.size() == width - 1 && width > 2 && separator != ',') {
      // R leaves out the heading of its row names.
      cells = Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    if (cells.size() == width || (cells.size() > width && separator != ' ')) {
      return new Header(sheet, plain.subList(0, 1), cells, List.of(), cells.size());
    }
    for (int row : above.stream().filter(sheet::isMarked).limit(1).toList()) {
      List<String> words = unmarked(sheet.cells(row), separator);
      var header = new Header(sheet, List.of(row), words, List.of(), width);
      if (width > 1 && header.headings.size() == width && !sheet.hasValue(row)) {
        return header;
      }
    }
    return new Header(sheet, List.of(), List.of(), List.of(), width);
  }

  private static boolean areUnits(List<String> cells) {
    return cells.stream().allMatch(cell -> cell.matches("|-|[(\\[].*[)\\]]"));
  }

  private static List<String> unmarked(List<String> cells, char separator) {
    String first = cells.isEmpty() ? "" : cells.get(0).replaceFirst("^[#!%/ ]+", "");
    return Stream.concat(
            Stream.of(first).filter(word -> separator != ' ' || !word.isEmpty()),
            cells.stream().skip(1))
        .toList();
  }

  /** Whether a row is words, and as wide as a table. */
  static boolean couldBe(SheetRows sheet, int row, int width) {
    return sheet.width(row) >= width
        && !sheet.isMarked(row)
        && !sheet.hasValue(row)
        && sheet.kind(row, sheet.width(row) - 1) != Column.Type.EMPTY;
  }

  /** Whether a row has a run of times over a row of numbers, as with one column for each date. */
  static boolean namesTimes(SheetRows sheet, int row) {
    Predicate<TimeHeadings> overNumbers =
        run ->
            IntStream.range(run.from(), run.to())
                .limit(SheetRows.MOST_CELLS)
                .mapToObj(column -> sheet.kind(row + 1, column))
                .allMatch(kind -> kind != Column.Type.TIME && kind != Column.Type.TEXT);
    var run = row + 1 < sheet.size() ? sheet.run(row).filter(overNumbers).orElse(null) : null;
    if (run == null || !sheet.hasValue(row + 1)) {
      return false;
    }
    var next = sheet.run(row + 1).orElse(null);
    return next == null || next.from() > run.from() + 1 || next.to() < run.to() - 1;
  }

  /** Whether the row is pandas' headings for unnamed columns: 0, 1, 2 beside its index. */
  static boolean numbersColumns(SheetRows sheet, int row) {
    return sheet.cell(row, 0).matches("(?i)|.*(date|time|index|day|week|month|year).*")
        && IntStream.range(1, sheet.width(row))
            .allMatch(column -> sheet.cell(row, column).equals(Integer.toString(column - 1)));
  }

  boolean isRepeatedIn(int row) {
    return rows.stream().anyMatch(own -> sheet.areAlike(row, own));
  }

  Field field(int column, Cells cells) {
    return new Field(
        column < headings.size() ? headings.get(column) : "",
        cells,
        Field.Role.UNKNOWN,
        column < units.size() ? units.get(column).replaceAll("^[-(\\[]|[)\\]]$", "") : "");
  }
}
