package org.changebound.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Text;

/** Finds the data among a file's titles, header, empty rows and footer. */
final class TableLayout {
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand |sub)?(total|sum|summe|gesamt|mean|average)s?\\b.{0,20}");

  private final String name;
  private final List<String> notes = new ArrayList<>();
  private final List<Row> rows;
  private final boolean firstCellsAreValues;

  private TableLayout(List<Row> all, String name, boolean series) {
    this.name = name;
    boolean oneColumn =
        all.stream().filter(row -> row.width() > 1).count() * 2 < all.size()
            && all.stream().noneMatch(row -> row.width() > 1 && hasValue(row));
    // In a bare column, "" is how pandas and R write a missing value.
    List<Row> kept =
        withoutEmptyLeadingColumns(
            oneColumn ? all : all.stream().filter(row -> row.width() > 0).toList());
    rows = series ? upright(kept) : kept;
    List<Row> sample = rows.stream().filter(TableLayout::hasValue).limit(200).toList();
    firstCellsAreValues =
        2 * sample.stream().filter(row -> isValue(row.cell(0))).count() > sample.size();
  }

  /** The comment stands in for a missing header, if it has a word for each column. */
  static Table of(
      List<Row> rows, char separator, String comment, String name, ReadOptions options) {
    return new TableLayout(rows, name, !options.equals(ReadOptions.NONE))
        .table(separator, comment, options);
  }

  private Table table(char separator, String comment, ReadOptions options) {
    int first = 0;
    while (first < rows.size() && !isData(first)) {
      first++;
    }
    int end = rows.size();
    while (end > first && isFooter(rows.get(end - 1))) {
      end--;
    }
    if (end < rows.size()) {
      notes.add(
          "Line %s ('%s') and what follows was taken as a footer, not as data."
              .formatted(rows.get(end).line(), rows.get(end).cell(0)));
    }
    List<Row> data = rows.subList(first, end);
    int width = usualWidth(data);
    List<String> header = header(first, width, separator);
    int allowed = header.isEmpty() ? width : header.size();
    for (Row row : data) {
      if (row.width() > allowed) {
        throw new InputException(
            "%s, line %s: it has %s cells, but the table has %s. Quote any cell that holds the separator, such as \"1,234\"."
                .formatted(name, row.line(), row.width(), Text.count(allowed, "column")));
      }
    }
    if (allowed == 1) {
      noteBlankLines(data);
    }
    List<String> words =
        List.of(
            comment
                .strip()
                .split(
                    separator == ' '
                        ? "\\s+"
                        : " *" + Pattern.quote(String.valueOf(separator)) + " *"));
    boolean commented =
        header.isEmpty()
            && width > 1
            && words.size() == width
            && words.stream().noneMatch(TableLayout::isValue);
    return Row.table(
        new Table.Source(name, separator, options, Table.Declared.NOTHING, notes),
        "line",
        commented ? words : header,
        data);
  }

  private List<String> header(int first, int width, char separator) {
    // A row of units may stand between the header and the data.
    boolean units =
        first > 1
            && width > 1
            && rows.get(first - 2).width() >= width
            && rows.get(first - 1).cells().stream()
                .allMatch(cell -> cell.matches("|-|[(\\[].*[)\\]]"));
    List<String> cells = first == 0 ? List.of() : rows.get(first - (units ? 2 : 1)).cells();
    if (cells.size() == width - 1 && width > 2 && separator != ',') {
      // R leaves out the heading of its row names.
      return Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    return cells.size() < width || (separator == ' ' && cells.size() > width) ? List.of() : cells;
  }

  private void noteBlankLines(List<Row> data) {
    IntStream.range(1, data.size())
        .filter(i -> data.get(i).line() > data.get(i - 1).line() + 1)
        .findFirst()
        .ifPresent(
            i ->
                notes.add(
                    "Lines without a value, from line %s on, were skipped. If they stand for missing counts, write NA there."
                        .formatted(data.get(i - 1).line() + 1)));
  }

  private boolean isData(int index) {
    Row row = rows.get(index);
    boolean underText = index > 0;
    if (row.width() <= 1 && NumberStyle.isMissing(row.cell(0))) {
      // An empty cell is a missing value under a heading, and mere spacing under a title.
      boolean aboveHeading =
          index + 1 < rows.size()
              && !isValue(rows.get(index + 1).cell(0))
              && !NumberStyle.isMissing(rows.get(index + 1).cell(0));
      return !aboveHeading
          && (row.width() > 0 || (underText && rows.get(index - 1).cell(0).matches("\\S+")));
    }
    if (firstCellsAreValues) {
      return isValue(row.cell(0)) || hasSpoiledLabel(index);
    }
    return hasValue(row)
        || (row.width() > 1
            && underText
            && row.cells().stream().skip(1).allMatch(NumberStyle::isMissing));
  }

  /** A row with a count but no valid label is data, and must not vanish as a header. */
  private boolean hasSpoiledLabel(int index) {
    Row row = rows.get(index);
    boolean underHeader = index > 0 && rows.get(index - 1).width() >= row.width();
    boolean pandasHeader = !underHeader && row.cells().equals(List.of("", "0"));
    return (row.width() == 2 || underHeader)
        && !pandasHeader
        && NumberStyle.looksNumeric(row.cell(row.width() - 1))
        && index + 1 < rows.size()
        && isValue(rows.get(index + 1).cell(0));
  }

  /** A lone word under a bare column may be a mistyped count, and is left to be reported. */
  private boolean isFooter(Row row) {
    String first = row.cell(0);
    return SUMMARY.matcher(first).matches()
        || (!isValue(first) && !hasValue(row) && first.contains(" "))
        || (firstCellsAreValues && !isValue(first) && first.endsWith(":"));
  }

  private static int usualWidth(List<Row> data) {
    // Short rows only lack values, so the widest width that is at all common is the table's.
    int[] rowsOfWidth = new int[data.stream().mapToInt(Row::width).max().orElse(0) + 1];
    data.forEach(row -> rowsOfWidth[row.width()]++);
    return IntStream.range(0, rowsOfWidth.length)
        .filter(width -> !data.isEmpty() && 4L * rowsOfWidth[width] >= data.size())
        .max()
        .orElse(1);
  }

  private static List<Row> withoutEmptyLeadingColumns(List<Row> rows) {
    if (rows.stream().anyMatch(row -> !row.cell(0).isEmpty())) {
      return rows;
    }
    int empty =
        rows.stream()
            .filter(row -> row.width() > 0)
            .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    return rows.stream()
        .map(row -> new Row(row.line(), row.cells().stream().skip(empty).toList()))
        .toList();
  }

  /** Turns a series that runs along one row, or along two with its labels, into a column. */
  private static List<Row> upright(List<Row> rows) {
    List<Row> valued = rows.stream().filter(TableLayout::hasValue).limit(3).toList();
    if (valued.isEmpty() || valued.size() > 2) {
      return rows;
    }
    Row last = valued.get(valued.size() - 1);
    int at = rows.indexOf(last);
    boolean labelled = at > 0 && rows.get(at - 1).width() >= last.width() && last.width() > 1;
    if (labelled ? last.width() < 6 : valued.size() > 1 || last.width() < 2) {
      return rows;
    }
    List<Row> across = labelled ? List.of(rows.get(at - 1), last) : List.of(last);
    return IntStream.range(0, across.get(0).width())
        .mapToObj(
            column ->
                across.stream()
                    .map(row -> row.cell(column).isEmpty() && column > 0 ? "NA" : row.cell(column))
                    .toList())
        .map(cells -> Row.of(last.line(), cells))
        .toList();
  }

  static boolean hasValue(Row row) {
    return row.cells().stream().anyMatch(TableLayout::isValue);
  }

  private static boolean isValue(String cell) {
    return NumberStyle.looksNumeric(cell) || Stamp.parse(cell).isPresent();
  }
}
