package org.changebound.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.base.InputException;

/** A file's data, as typed columns of equal length. */
public final class Table {
  /**
   * What a format says of its own data.
   *
   * @param observed starts and ends, in turn, of the times at which events could be seen; or none
   * @param timeUnit of plain numbers as times and exposures, such as "second"; empty if not known
   * @param rates whether the values are counts over the exposure
   */
  public record Declared(boolean events, double[] observed, String timeUnit, boolean rates) {
    static final Declared NOTHING = new Declared(false, new double[0], "", false);
    static final Declared LOG = new Declared(true, new double[0], "", false);
  }

  /**
   * Where a table came from.
   *
   * @param rowNoun what a row is there, such as "line"
   * @param warnings what was assumed in reading it
   */
  public record Source(
      String name,
      String rowNoun,
      char separator,
      TableOptions options,
      Declared declared,
      List<String> warnings) {}

  private final Source source;
  private final int[] lines;
  private final List<Column> columns;

  Table(Source source, List<String> headings, List<List<String>> cells, int[] lines) {
    this.source = source;
    this.lines = lines;
    columns =
        IntStream.range(0, cells.size())
            .mapToObj(
                i ->
                    new Column(
                        this, i + 1, i < headings.size() ? headings.get(i) : "", cells.get(i)))
            .toList();
  }

  static Table ofRows(Source source, List<String> headings, List<Row> rows) {
    int width = Math.max(headings.size(), rows.stream().mapToInt(Row::width).max().orElse(0));
    return new Table(
        source,
        headings,
        IntStream.range(0, width)
            .mapToObj(column -> rows.stream().map(row -> row.cell(column)).toList())
            .toList(),
        rows.stream().mapToInt(Row::line).toArray());
  }

  public Source source() {
    return source;
  }

  public String name() {
    return source.name;
  }

  public int size() {
    return lines.length;
  }

  public List<Column> columns() {
    return columns;
  }

  /** The columns whose whole heading matches a pattern; see {@link Column#isHeaded}. */
  public List<Column> headed(String pattern) {
    return columns.stream().filter(column -> column.isHeaded(pattern)).toList();
  }

  /** Finds the column that a flag names, by its heading or its number from 1. */
  public Column find(String flag, String wanted) {
    List<Column> named =
        columns.stream()
            .filter(column -> column.heading().equalsIgnoreCase(wanted.strip()))
            .toList();
    if (named.size() == 1) {
      return named.get(0);
    }
    if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= columns.size()) {
      return columns.get(Integer.parseInt(wanted) - 1);
    }
    throw new InputException(
        "%s: %s has %s column '%s'. Its columns are %s."
            .formatted(
                flag,
                name(),
                named.isEmpty() ? "no" : "more than one",
                wanted,
                Column.titles(columns)));
  }

  /** The same columns, with only some rows. */
  public Table only(int[] rows) {
    return new Table(
        source,
        columns.stream().map(Column::heading).toList(),
        columns.stream()
            .map(column -> Column.lazy(rows.length, row -> column.cell(rows[row])))
            .toList(),
        Arrays.stream(rows).map(row -> lines[row]).toArray());
  }

  /** Such as "line 12". */
  public String place(int row) {
    return source.rowNoun + " " + lines[row];
  }

  public InputException error(int row, String message) {
    return new InputException(name() + ", " + place(row) + ": " + message);
  }
}
