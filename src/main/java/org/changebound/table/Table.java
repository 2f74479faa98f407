package org.changebound.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A file's data rows, under its header.
 *
 * @param header empty if the file has none
 * @param notes what was assumed in reading it, which the user should hear of
 */
public record Table(
    String name,
    List<String> header,
    List<Row> rows,
    char separator,
    List<String> notes,
    int width,
    Map<Integer, Optional<Timeline>> timelines) {

  /** Reads a table. A series, unlike other tables, may also run along a row. */
  public static Table read(String text, String name, boolean series) {
    String bare = DelimitedText.withoutComments(text);
    Table table =
        JsonRows.isJson(bare)
            ? JsonRows.read(bare, name)
            : TableLayout.of(new DelimitedText(bare, name), name, series);
    if (table.rows.isEmpty()) {
      throw new InputException(
          name + " holds no numbers. It should have one row of data on each line.");
    }
    return table;
  }

  Table(String name, List<String> header, List<Row> rows, char separator, List<String> notes) {
    this(
        name,
        header,
        rows,
        separator,
        notes,
        Math.max(header.size(), rows.stream().mapToInt(Row::width).max().orElse(0)),
        new HashMap<>());
  }

  /** A column as positions on a line, parsed once. */
  public Optional<Timeline> timeline(int column, @Nullable Character decimalMark) {
    return timelines.computeIfAbsent(column, first -> Timeline.of(this, column, decimalMark));
  }

  public String heading(int column) {
    return column < header.size() ? header.get(column) : "";
  }

  /** How a message names a column: as it can be typed after --column. */
  public String title(int column) {
    String heading = heading(column);
    return heading.isEmpty() || Collections.frequency(header, heading) > 1
        ? Integer.toString(column + 1)
        : "'" + heading + "'";
  }

  public String titles(List<Integer> columns) {
    return columns.stream().map(this::title).collect(Collectors.joining(", "));
  }

  public List<Integer> columns() {
    return IntStream.range(0, width()).boxed().toList();
  }

  /** The columns whose whole heading matches a pattern, in any case. */
  public List<Integer> headed(String pattern) {
    return columns().stream()
        .filter(column -> heading(column).toLowerCase(Locale.ROOT).matches(pattern))
        .toList();
  }

  /** Finds the column that a flag names, by its heading or its number from 1. */
  public int find(String flag, String wanted) {
    List<Integer> named = headed(Pattern.quote(wanted.strip().toLowerCase(Locale.ROOT)));
    if (named.size() == 1) {
      return named.get(0);
    }
    if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= width()) {
      return Integer.parseInt(wanted) - 1;
    }
    throw new InputException(
        "%s: %s has %s column '%s'. Its columns are %s."
            .formatted(
                flag, name, named.isEmpty() ? "no" : "more than one", wanted, titles(columns())));
  }

  public List<String> cells(int column) {
    return rows.stream().map(row -> row.cell(column)).toList();
  }

  public InputException error(int row, String message) {
    return new InputException(name + ", line " + rows.get(row).line() + ": " + message);
  }
}
