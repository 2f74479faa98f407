package org.changebound.input.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.time.Intervals;
import org.changebound.input.time.Spacing;
import org.jspecify.annotations.Nullable;

/** A file's data, as typed columns of equal length, with an account of all its lines. */
public final class Table {
  public static final int MAX_ROWS = 5_000_000;

  /**
   * What a format says of its own data.
   *
   * @param rates whether the values are counts over the exposure
   * @param observed when events could be seen, on the clock of the times; null if it does not say
   * @param unitSeconds the length of the unit of those times; NaN if it is not known
   */
  public record Declared(
      boolean events, boolean rates, @Nullable Intervals observed, double unitSeconds) {
    public static final Declared NOTHING = new Declared(false, false, null, Double.NaN);
    public static final Declared EVENTS = new Declared(true, false, null, Double.NaN);
  }

  /**
   * Where a table came from.
   *
   * @param separator of its cells, which hints at the decimal mark; a comma if there is none
   * @param warnings what was assumed in reading it
   */
  public record Source(
      String name, char separator, ReadOptions options, Declared declared, List<String> warnings) {
    public Source(String name, ReadOptions options, List<String> warnings) {
      this(name, ',', options, Declared.NOTHING, warnings);
    }
  }

  private final Source source;
  private final int width;
  private final IntFunction<Field> fields;
  private final int[] lines;
  private final LineAccount account;
  private @Nullable List<Column> columns;

  /**
   * Fields are made when they are asked for, as a series along a row can have a million.
   *
   * @param lines the line of each row; rows that share one follow each other
   * @param account of the lines that are not among these
   */
  public Table(
      Source source, int width, IntFunction<Field> fields, int[] lines, LineAccount account) {
    this(
        source,
        width,
        fields,
        lines,
        account,
        (int) Spacing.runStarts(lines.length, row -> lines[row]).count());
  }

  private Table(
      Source source,
      int width,
      IntFunction<Field> fields,
      int[] lines,
      LineAccount account,
      int linesOfData) {
    this.source = source;
    this.width = width;
    this.fields = fields;
    this.lines = lines;
    this.account = account.withData(linesOfData);
  }

  public Table(Source source, List<Field> fields, int[] lines, LineAccount account) {
    this(source, fields.size(), fields::get, lines, account);
  }

  public Source source() {
    return source;
  }

  public ReadOptions options() {
    return source.options;
  }

  public LineAccount account() {
    return account;
  }

  public String name() {
    return source.name;
  }

  public int size() {
    return lines.length;
  }

  public int width() {
    return width;
  }

  public Field field(int index) {
    return fields.apply(index);
  }

  public int line(int row) {
    return lines[row];
  }

  public List<Column> columns() {
    if (columns == null) {
      columns = IntStream.range(0, width).mapToObj(i -> new Column(this, i + 1, field(i))).toList();
    }
    return columns;
  }

  /** A column that is worked out from the table's own, and is not among them. */
  public Column derived(Field field) {
    return new Column(this, width + 1, field);
  }

  /** The columns whose whole heading matches a pattern; see {@link Column#isHeaded}. */
  public List<Column> headed(String pattern) {
    return columns().stream().filter(column -> column.isHeaded(pattern)).toList();
  }

  /** The one column with this heading, or else with this number from 1. */
  public Optional<Column> lookUp(String wanted) {
    List<Column> named = named(wanted);
    if (named.size() == 1) {
      return Optional.of(named.get(0));
    }
    return wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= width
        ? Optional.of(columns().get(Integer.parseInt(wanted) - 1))
        : Optional.empty();
  }

  /** The same, but throws an error that starts with the option which named the column. */
  public Column find(String asker, String wanted) {
    Optional<Column> found = lookUp(wanted);
    if (found.isEmpty()) {
      String many = named(wanted).isEmpty() ? "no" : "more than one";
      throw new InputException(
          "%s: %s has %s column '%s'. Its columns are %s."
              .formatted(asker, name(), many, wanted, Column.titles(columns())));
    }
    return found.get();
  }

  private List<Column> named(String wanted) {
    return columns().stream()
        .filter(column -> column.heading().equalsIgnoreCase(wanted.strip()))
        .toList();
  }

  /** The same columns with only the given rows, ascending. The rest are counted as left out. */
  public Table only(int[] rows, LineAccount.Reason reason) {
    if (rows.length == size()) {
      return this;
    }
    IntFunction<Field> picked =
        i -> field(i).with(field(i).cells().picked(rows.length, row -> rows[row]));
    int[] keptLines = Arrays.stream(rows).map(row -> lines[row]).toArray();
    var kept = new Table(source, width, picked, keptLines, account);
    int first = 0;
    while (first < rows.length && rows[first] == first) {
      first++;
    }
    kept.account.leaveOut(reason, account.data() - kept.account.data(), lines[first]);
    return kept;
  }

  /** The same cells, read under other options. */
  public Table under(ReadOptions options) {
    return options.agreesWith(source.options, Setting.DECIMAL, Setting.DATE_ORDER, Setting.SUM)
        ? this
        : from(
            new Source(source.name, source.separator, options, source.declared, source.warnings));
  }

  public Table declaring(Declared declared) {
    return from(
        new Source(source.name, source.separator, source.options, declared, source.warnings));
  }

  private Table from(Source other) {
    return new Table(other, width, fields, lines, account, account.data());
  }

  /** The same data in another shape. */
  Table rearranged(List<Field> others, int[] linesOfRows) {
    return new Table(source, others.size(), others::get, linesOfRows, account, account.data());
  }

  public Table with(List<Field> others) {
    return rearranged(others, lines);
  }

  /** Such as "line 12". */
  public String place(int row) {
    return account.noun() + " " + lines[row];
  }

  /** A message that starts with the row's place. */
  public String at(int row, String message) {
    return name() + ", " + place(row) + ": " + message;
  }

  public InputException error(int row, String message) {
    return new InputException(at(row, message));
  }
}
