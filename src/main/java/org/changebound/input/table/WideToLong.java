package org.changebound.input.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.time.Spacing;
import org.changebound.input.time.TimestampParts;
import org.jspecify.annotations.Nullable;

/** Turns a table whose series run along its rows into one whose series run down. */
public final class WideToLong {
  /** The heading of the column that numbers the series. */
  public static final String ROW = "row";

  // Fewer cells under words are more likely one record than a series.
  private static final int FEWEST_LABELLED = 6;
  private static final int FEWEST_OF_SEVERAL = 10;
  private static final int MOST_COMPARED = 100;

  private final Table table;
  private final ReadOptions options;
  private final boolean headed;
  private final boolean mixed;
  private final @Nullable TimeHeadings run;
  // The columns that hold the series.
  private final int from;
  private final int to;

  private WideToLong(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
    Cells headings = Cells.ofText(table.width(), column -> table.field(column).heading());
    headed = !headings.text(table.width() - 1).isEmpty();
    run = TimeHeadings.among(headings, CellKinds.of(options)).orElse(null);
    mixed = rowsDifferInKind();
    if (run != null) {
      from = run.from();
    } else if (mixed) {
      from =
          IntStream.range(0, table.size()).allMatch(row -> kind(row, 0) == Column.Type.TEXT)
              ? 1
              : 0;
    } else {
      from =
          IntStream.range(0, table.width())
              .filter(this::holdsNumbers)
              .findFirst()
              .orElse(table.width());
    }
    to = run != null ? run.to() : table.width();
  }

  /** The same table, if its series run down already. */
  public static Table upright(Table table, ReadOptions options) {
    boolean known =
        IntStream.range(0, Math.min(table.width(), 100))
            .anyMatch(column -> table.field(column).role().isKnown());
    return table.width() < 2 || known ? table : new WideToLong(table, options).upright();
  }

  private Table upright() {
    int length = to - from;
    int rows = table.size();
    boolean chooses = options.hasAny(Setting.WHERE, Setting.BY, Setting.SUM);
    if (mixed && from <= 1 && to == table.width()) {
      return transposed();
    }
    if (from <= 1
        && to == table.width()
        && !(chooses && rows + from > 1)
        && (isOneSeries() || namesRow())) {
      return transposed();
    }
    if (length < 2 || namesColumn()) {
      return table;
    }
    boolean asked =
        Stream.of(Setting.BY, Setting.WHERE)
                .flatMap(setting -> options.values(setting).stream())
                .anyMatch(text -> text.matches("(?i)" + ROW + "([=<>!].*)?"))
            && table.lookUp(ROW).isEmpty();
    if (run != null && !run.plain()) {
      return asked || !hasTimesDown() || wraps(run) ? melted() : table;
    }
    boolean wide =
        length >= (run == null ? FEWEST_OF_SEVERAL : 0)
            && length > (headed && run == null ? 2 : 1) * rows
            && !hasTimesDown();
    return (asked || wide || (run != null && wraps(run)))
            && IntStream.range(from, to).limit(100).allMatch(this::holdsNumbers)
        ? melted()
        : table;
  }

  /** Whether each of a few rows is of one kind, as columns usually are, and not all are numbers. */
  private boolean rowsDifferInKind() {
    int width = Math.min(table.width(), MOST_COMPARED);
    if (table.size() >= FEWEST_LABELLED
        || width < (table.size() == 1 && !headed ? 3 : FEWEST_LABELLED)) {
      return false;
    }
    List<Set<Column.Type>> kinds =
        IntStream.range(0, table.size())
            .mapToObj(
                row ->
                    IntStream.range(1, width)
                        .mapToObj(column -> kind(row, column))
                        .filter(kind -> kind != Column.Type.EMPTY)
                        .collect(Collectors.toSet()))
            .toList();
    return kinds.stream().allMatch(each -> each.size() <= 1)
        && kinds.stream()
            .anyMatch(each -> each.contains(Column.Type.TIME) || each.contains(Column.Type.NUMBER))
        && kinds.stream()
            .anyMatch(each -> each.contains(Column.Type.TIME) || each.contains(Column.Type.TEXT))
        && (table.size() == 1 || kinds.stream().distinct().count() > 1);
  }

  private Column.Type kind(int row, int column) {
    Column.Type kind = CellKinds.USUAL.of(table.field(column).cells().text(row));
    return kind == Column.Type.QUANTITY ? Column.Type.TEXT : kind;
  }

  private boolean holdsNumbers(int column) {
    return IntStream.range(0, Math.min(table.size(), 20))
        .mapToObj(row -> kind(row, column))
        .allMatch(kind -> kind == Column.Type.NUMBER || kind == Column.Type.EMPTY);
  }

  /** One row, alone or under its labels. */
  private boolean isOneSeries() {
    if (table.size() == 1) {
      return !headed || run != null || table.width() >= FEWEST_LABELLED;
    }
    Cells first = Cells.ofText(to - from, column -> table.field(from + column).cells().text(0));
    return table.size() == 2
        && !headed
        && table.width() >= FEWEST_LABELLED
        && (options.hasAny(Setting.COLUMN, Setting.LABELS, Setting.EVENTS, Setting.WAITS)
            || rises(first));
  }

  private static boolean rises(Cells cells) {
    double[] numbers =
        IntStream.range(0, cells.size())
            .mapToObj(cells::text)
            .mapToDouble(NumberStyle::plain)
            .toArray();
    int[] moves = Spacing.moves(numbers);
    return Math.max(moves[0], moves[1]) == numbers.length - 1;
  }

  /** Whether the user names a row as the column of counts, as if the table stood upright. */
  private boolean namesRow() {
    Cells names = table.field(0).cells();
    String wanted = options.value(Setting.COLUMN).orElse(null);
    return from == 1
        && table.size() < table.width()
        && IntStream.range(0, names.size())
            .anyMatch(row -> names.text(row).equalsIgnoreCase(wanted));
  }

  private boolean namesColumn() {
    return Stream.of(Setting.COLUMN, Setting.LABELS, Setting.EXPOSURE, Setting.BACKGROUND_COLUMN)
        .flatMap(setting -> options.value(setting).flatMap(table::lookUp).stream())
        .anyMatch(column -> column.number() > from);
  }

  private boolean hasTimesDown() {
    return table.size() > 2
        && IntStream.rangeClosed(0, Math.min(from, table.width() - 1))
            .mapToObj(i -> new Column(table, i + 1, table.field(i)))
            .anyMatch(
                column ->
                    column.number() <= from
                        ? column.type() == Column.Type.TIME
                        : run == null && table.size() > 4 && rises(column.field().cells()));
  }

  /** One series, with a line for each day and a column for each hour. */
  private boolean wraps(TimeHeadings times) {
    return from > 0
        && hasTimesDown()
        && (isHours(times) || table.field(from).heading().matches("\\d\\d?:\\d\\d.*"));
  }

  private boolean isHours(TimeHeadings times) {
    return times.length() == 24
        && table.field(from).heading().substring(times.prefix().length()).matches("0?[01]");
  }

  /** Each row becomes a column, under the name in its first cell. */
  private Table transposed() {
    List<Field> fields = new ArrayList<>();
    if (headed) {
      fields.add(
          new Field(
              from == 0 ? "" : table.field(0).heading(),
              Cells.ofText(to - from, i -> table.field(from + i).heading())));
    }
    for (int row = 0; row < table.size(); row++) {
      int own = row;
      fields.add(
          new Field(
              from == 0 ? "" : table.field(0).cells().text(row),
              cells(to - from, i -> own, i -> i)));
    }
    int[] lines = new int[to - from];
    Arrays.fill(lines, table.line(table.size() - 1));
    return table.rearranged(fields, lines);
  }

  /** Melts the table: each value becomes a row, with its series' names and its time. */
  private Table melted() {
    int length = to - from;
    if ((long) length * table.size() > 10L * Table.MAX_ROWS) {
      throw new InputException(
          table.name() + " is past the limit of 50,000,000 values along its rows. Split it.");
    }
    int size = length * table.size();
    List<Field> fields = new ArrayList<>();
    IntStream.concat(IntStream.range(0, from), IntStream.range(to, table.width()))
        .mapToObj(table::field)
        .forEach(
            name ->
                fields.add(
                    name.with(name.cells().picked(size, i -> i / length)).as(Field.Role.NAMES)));
    if (fields.stream().noneMatch(name -> name.heading().equalsIgnoreCase(ROW))) {
      fields.add(
          new Field(ROW, Cells.ofText(size, i -> Integer.toString(i / length + 1)))
              .as(Field.Role.NAMES));
    }
    boolean months =
        run != null && run.noun().equals("month") && TimestampParts.monthOf(time(0)) > 0;
    // Months past December are in a year that their row does not name.
    boolean numbered = run == null || (months && TimestampParts.monthOf(time(0)) + length > 13);
    String noun =
        run == null || numbered ? "column" : isHours(run) && hasTimesDown() ? "hour" : run.noun();
    IntFunction<String> spelled =
        i -> months ? Integer.toString(TimestampParts.monthOf(time(i))) : time(i);
    List<String> times =
        IntStream.range(0, length)
            .mapToObj(numbered ? i -> Integer.toString(i + 1) : spelled)
            .toList();
    fields.add(
        new Field(noun, Cells.ofText(size, i -> times.get(i % length))).as(Field.Role.TIMES));
    fields.add(
        new Field("value", cells(size, i -> i / length, i -> i % length)).as(Field.Role.VALUES));
    return table.rearranged(
        fields, IntStream.range(0, size).map(i -> table.line(i / length)).toArray());
  }

  private String time(int place) {
    return table.field(from + place).heading().substring(run == null ? 0 : run.prefix().length());
  }

  private Cells cells(int size, IntUnaryOperator row, IntUnaryOperator place) {
    IntFunction<Cells> column = i -> table.field(from + place.applyAsInt(i)).cells();
    return new Cells(
        size,
        i -> column.apply(i).text(row.applyAsInt(i)),
        i -> column.apply(i).number(row.applyAsInt(i)));
  }
}
