package org.changebound.input.table;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.input.time.NumericTimes;
import org.changebound.input.time.TimeFormat;
import org.changebound.input.time.TimeReader;
import org.changebound.input.time.Times;
import org.changebound.input.time.TimestampParts;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** One column's cells, with its type. Each way of reading it is done once. */
public final class Column {
  private static final int SAMPLE = 1000;
  private static final int LONG = 100_000;
  // Compiled patterns for headings. All are constants in our code, so there are few.
  private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();
  private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=[a-z])(?=[A-Z])");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\d]+");

  /** What a cell is, or most cells of a column. Numbers can be times too. */
  public enum Type {
    EMPTY,
    NUMBER,
    TIME,
    /** A number with a unit, such as "18 req/m". A title such as "100 rows" looks the same. */
    QUANTITY,
    TEXT;

    public boolean isValue() {
      return this == NUMBER || this == TIME;
    }
  }

  private final Table table;
  private final int number;
  private final Field field;
  private final Cells cells;
  private final String words;
  private final @Nullable TimeFormat format;
  private @Nullable Type type;
  private @Nullable NumberStyle style;
  private double @Nullable [] numbers;
  private @Nullable Times times;
  private @Nullable Groups groups;

  /**
   * The distinct cells, in the order in which they first appear.
   *
   * @param ofRow each row's place among them
   */
  public record Groups(List<String> names, int[] ofRow) {}

  public Column(Table table, int number, Field field) {
    this.table = table;
    this.number = number;
    this.field = field;
    cells = field.cells();
    format =
        field.role() == Field.Role.FORMATTED ? TimeFormat.of(table.options()).orElse(null) : null;
    words =
        BETWEEN_WORDS
            .matcher(CAMEL_HUMP.matcher(field.heading()).replaceAll(" ").toLowerCase(Locale.ROOT))
            .replaceAll(" ")
            .strip();
  }

  /** Names the first few. */
  public static String titles(List<Column> columns) {
    return Text.few(columns, Column::title);
  }

  public Table table() {
    return table;
  }

  /** Its place in the table, from 1. */
  public int number() {
    return number;
  }

  public Field field() {
    return field;
  }

  public String heading() {
    return field.heading();
  }

  public boolean is(Field.Role role) {
    return field.role() == role;
  }

  /** Matches the heading as lower-case words with single spaces: "newCases" is "new cases". */
  public boolean isHeaded(String pattern) {
    return PATTERNS.computeIfAbsent(pattern, Pattern::compile).matcher(words).matches();
  }

  /** Whether one of the heading's words matches. */
  public boolean hasWord(String pattern) {
    return isHeaded("(.* )?(" + pattern + ")( .*)?");
  }

  /** What names it in an option: its heading, or its number if that would not do. */
  public String key() {
    long alike =
        table.columns().stream()
            .filter(other -> other.heading().equalsIgnoreCase(heading()))
            .count();
    return heading().isEmpty() || alike > 1 ? Integer.toString(number) : heading();
  }

  /** How a message names it. */
  public String title() {
    return key().equals(heading()) ? "'" + Text.clipped(heading()) + "'" : key();
  }

  public int size() {
    return cells.size();
  }

  public String cell(int row) {
    return cells.text(row);
  }

  /** The cells as labels. They are copied if that frees the other columns of a long file. */
  public IntFunction<String> labels() {
    if (size() < LONG || is(Field.Role.CLOCK)) {
      return cells::text;
    }
    var copy = new Grid();
    for (int row = 0; row < size(); row++) {
      copy.putFrom(0, cells, row);
      copy.endRow(0);
    }
    return copy.column(0)::text;
  }

  public boolean isMissing(int row) {
    return Double.isNaN(cells.number(row)) && NumberStyle.isMissing(cell(row));
  }

  /** The first cells that are not missing. */
  public List<String> sample() {
    return IntStream.range(0, size())
        .filter(row -> !isMissing(row))
        .limit(SAMPLE)
        .mapToObj(this::cell)
        .toList();
  }

  public Type type() {
    if (type == null) {
      type = typeOf(sample());
    }
    return type;
  }

  private Type typeOf(List<String> sample) {
    Type usual = CellKinds.usual(sample.stream().map(CellKinds.USUAL::of));
    if (format != null && usual != Type.EMPTY) {
      return Type.TIME;
    }
    boolean names = is(Field.Role.NAMES) && (usual == Type.NUMBER || usual == Type.QUANTITY);
    return names || (usual == Type.QUANTITY && Quantity.areCodes(sample)) ? Type.TEXT : usual;
  }

  /**
   * The cells as numbers, NaN where missing.
   *
   * @param whole whether they must be whole, which settles what 1.234 means
   */
  public double[] numbers(boolean whole) {
    if (numbers == null || !requireNonNull(style).suits(whole)) {
      var found = new NumberStyle(this, whole);
      numbers = found.read();
      style = found;
    }
    return numbers;
  }

  /**
   * The numbers, for a look at a column that may turn out to be of no use; empty if any is spoiled.
   */
  public Optional<double[]> tryNumbers() {
    try {
      return type() == Type.NUMBER || type() == Type.QUANTITY
          ? Optional.of(numbers == null ? numbers(true) : numbers)
          : Optional.empty();
    } catch (InputException | AmbiguousInputException spoiled) {
      return Optional.empty();
    }
  }

  /** The unit that the cells or the file state, apart from the heading; else empty. */
  public String unit() {
    return type() == Type.QUANTITY ? Quantity.usualUnit(sample()) : field.unit();
  }

  /** What was assumed in reading the numbers. */
  public List<String> warnings() {
    return style == null ? List.of() : style.notes();
  }

  private Optional<TimestampParts> stamp(String cell) {
    return format == null
        ? TimestampParts.ofCell(cell)
        : format.find(cell).map(TimeFormat.Found::stamp);
  }

  /** Whether it was put together from several of the table's columns. */
  public boolean isJoined() {
    return is(Field.Role.JOINED);
  }

  /** The cells as times. Throws if one cannot be read, or if they can be read in two ways. */
  public Times times() {
    if (times == null) {
      times =
          type() == Type.NUMBER
              ? NumericTimes.read(this)
              : TimeReader.read(this, row -> stamp(cell(row)));
    }
    return times;
  }

  /** The times of those cells that can be read. It throws only if they are ambiguous. */
  public Optional<Times> tryTimes() {
    Predicate<String> readable =
        type() == Type.NUMBER ? NumberStyle::looksNumeric : cell -> stamp(cell).isPresent();
    Cells blanked = Cells.ofText(size(), row -> readable.test(cell(row)) ? cell(row) : "");
    return attempt(this).or(() -> attempt(new Column(table, number, field.with(blanked))));
  }

  private static Optional<Times> attempt(Column column) {
    try {
      return column.type() == Type.NUMBER || column.type() == Type.TIME
          ? Optional.of(column.times())
          : Optional.empty();
    } catch (InputException unreadable) {
      return Optional.empty();
    }
  }

  /** Empty if there are more than so many distinct cells. */
  public Optional<Groups> groups(int most) {
    if (groups == null) {
      Map<String, Integer> places = new LinkedHashMap<>();
      int[] ofRow = new int[size()];
      for (int row = 0; row < ofRow.length; row++) {
        ofRow[row] = places.computeIfAbsent(cell(row), first -> places.size());
        if (places.size() > most) {
          return Optional.empty();
        }
      }
      groups = new Groups(List.copyOf(places.keySet()), ofRow);
    }
    return Optional.of(groups).filter(found -> found.names.size() <= most);
  }
}
