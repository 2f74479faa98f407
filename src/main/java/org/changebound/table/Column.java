package org.changebound.table;

import static java.util.Objects.requireNonNull;

import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.jspecify.annotations.Nullable;

/** One column's cells, with its type. Each way of reading it is done once. */
public final class Column {
  private static final int SAMPLE = 1000;

  /** What most of the cells are. Numbers can be times too. */
  public enum Type {
    EMPTY,
    NUMBER,
    TIME,
    TEXT
  }

  private final Table table;
  private final int number;
  private final String heading;
  private final String words;
  private final List<String> cells;
  private @Nullable Type type;
  private @Nullable NumberStyle style;
  private double @Nullable [] numbers;
  private @Nullable Times times;

  Column(Table table, int number, String heading, List<String> cells) {
    this.table = table;
    this.number = number;
    this.heading = heading;
    this.cells = cells;
    words =
        heading
            .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\d]+", " ")
            .strip();
  }

  /** Cells that are made when they are asked for. */
  static List<String> lazy(int size, IntFunction<String> cell) {
    return new AbstractList<>() {
      @Override
      public String get(int row) {
        return cell.apply(row);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  public static String titles(List<Column> columns) {
    return columns.stream().map(Column::title).collect(Collectors.joining(", "));
  }

  public Table table() {
    return table;
  }

  /** Its place in the table, from 1. */
  public int number() {
    return number;
  }

  public String heading() {
    return heading;
  }

  /** Matches the heading as lower-case words with single spaces: "newCases" is "new cases". */
  public boolean isHeaded(String pattern) {
    return words.matches(pattern);
  }

  /** Whether one of the heading's words matches. */
  public boolean hasWord(String pattern) {
    return isHeaded("(.* )?(" + pattern + ")( .*)?");
  }

  /** What names it after a flag: its heading, or its number if that would not do. */
  public String key() {
    return heading.isEmpty()
            || table.columns().stream()
                    .filter(other -> other.heading.equalsIgnoreCase(heading))
                    .count()
                > 1
        ? Integer.toString(number)
        : heading;
  }

  /** How a message names it. */
  public String title() {
    return key().equals(heading) ? "'" + heading + "'" : key();
  }

  public int size() {
    return cells.size();
  }

  public String cell(int row) {
    return cells.get(row);
  }

  public boolean isMissing(int row) {
    return NumberStyle.isMissing(cells.get(row));
  }

  public Type type() {
    if (type == null) {
      List<String> sample =
          cells.stream().filter(cell -> !NumberStyle.isMissing(cell)).limit(SAMPLE).toList();
      if (sample.isEmpty()) {
        type = Type.EMPTY;
      } else if (2 * sample.stream().filter(NumberStyle::looksNumeric).count() >= sample.size()) {
        type = Type.NUMBER;
      } else {
        type =
            2 * sample.stream().filter(cell -> Stamp.parse(cell).isPresent()).count()
                    >= sample.size()
                ? Type.TIME
                : Type.TEXT;
      }
    }
    return type;
  }

  /**
   * The cells as numbers, NaN where missing.
   *
   * @param whole whether they must be whole, which settles what 1.234 means
   */
  public double[] numbers(boolean whole) {
    if (numbers == null || !requireNonNull(style).suits(whole)) {
      style = new NumberStyle(this, whole);
      numbers = IntStream.range(0, size()).mapToDouble(style::at).toArray();
    }
    return numbers;
  }

  /**
   * The numbers, for a look at a column that may turn out to be of no use; empty if any is spoiled.
   */
  public Optional<double[]> tryNumbers() {
    try {
      return type() == Type.NUMBER
          ? Optional.of(numbers == null ? numbers(true) : numbers)
          : Optional.empty();
    } catch (InputException spoiled) {
      return Optional.empty();
    }
  }

  /** What was assumed in reading the numbers. */
  public List<String> warnings() {
    return style == null ? List.of() : style.notes();
  }

  /** The cells as times. Throws if one cannot be read, or if they can be read in two ways. */
  public Times times() {
    if (times == null) {
      times = TimeReader.read(this);
    }
    return times;
  }

  /** The times of the cells that can be read, for a look at the rest. Only a doubt is thrown. */
  public Optional<Times> tryTimes() {
    Predicate<String> readable =
        type() == Type.NUMBER ? NumberStyle::looksNumeric : cell -> Stamp.parse(cell).isPresent();
    return attempt(this)
        .or(
            () ->
                attempt(
                    new Column(
                        table,
                        number,
                        heading,
                        lazy(size(), row -> readable.test(cell(row)) ? cell(row) : ""))));
  }

  private static Optional<Times> attempt(Column column) {
    try {
      return column.type() == Type.NUMBER || column.type() == Type.TIME
          ? Optional.of(column.times())
          : Optional.empty();
    } catch (InputException fault) {
      if (fault.key().equals(TimeReader.ORDER_IN_DOUBT)) {
        throw fault;
      }
      return Optional.empty();
    }
  }
}
