package org.changebound.segment.series;

import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.NumberStyle;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.Times;
import org.changebound.text.Text;

/** One test on a column's cells, such as mag>=2. */
record Condition(Column column, Comparison comparison, String value) {
  /** The signs of two characters come first, so that they are found before their parts. */
  enum Comparison {
    AT_MOST("<="),
    AT_LEAST(">="),
    OTHER("!="),
    EQUAL("="),
    BELOW("<"),
    ABOVE(">");

    private final String sign;

    Comparison(String sign) {
      this.sign = sign;
    }
  }

  /** The numbers or times from one up to, but without, another. */
  record Range(double from, double to) {}

  /**
   * A heading may hold a sign itself, as "age<5" does, so the longest that names a column is taken.
   */
  static Condition parse(String text, Table table, ReadOptions options) {
    Condition found = null;
    String firstName = null;
    for (int at = 0; at < text.length(); at++) {
      int place = at;
      Comparison comparison =
          Stream.of(Comparison.values())
              .filter(each -> text.startsWith(each.sign, place))
              .findFirst()
              .orElse(null);
      if (comparison != null) {
        String name = text.substring(0, at).strip();
        String value = text.substring(at + comparison.sign.length()).strip();
        firstName = requireNonNullElse(firstName, name);
        found =
            table
                .lookUp(name)
                .map(column -> new Condition(column, comparison, value))
                .orElse(found);
      }
    }
    if (firstName == null) {
      throw options.fault(
          "%s takes a column, one of = != < <= > >=, and a value, as in %s or %s, but got '%s'.",
          Setting.WHERE, Setting.WHERE.of("region=north"), Setting.WHERE.of("mag>=2"), text);
    }
    return found != null
        ? found
        : new Condition(
            table.find(options.say("%s", Setting.WHERE), firstName), Comparison.EQUAL, "");
  }

  /** The rows that meet it. A missing value is neither above nor below any other. */
  BitSet rows(ReadOptions options) {
    if (comparison == Comparison.EQUAL || comparison == Comparison.OTHER) {
      BitSet equal = equalRows();
      if (comparison == Comparison.OTHER) {
        equal.flip(0, column.size());
      } else if (equal.isEmpty()) {
        throw options.fault(
            "%s: no row of %s has '%s' in column %s. %s",
            Setting.WHERE,
            column.table().name(),
            value,
            column.title(),
            Text.suggest(
                value, column.sample().stream().distinct().limit(30).map(Text::clipped).toList()));
      }
      return equal;
    }
    return within(range(options));
  }

  /** As written; or else in another case; or else as the same number, or within the same day. */
  private BitSet equalRows() {
    BitSet rows = matching(row -> column.cell(row).equals(value));
    rows = rows.isEmpty() ? matching(row -> column.cell(row).equalsIgnoreCase(value)) : rows;
    if (!rows.isEmpty()
        || !(column.type() == Column.Type.TIME || column.tryNumbers().isPresent())) {
      return rows;
    }
    return named().map(this::within).orElse(rows);
  }

  private BitSet within(Range range) {
    double[] positions = comparesTimes() ? column.times().positions() : column.numbers(false);
    return matching(row -> positions[row] >= range.from && positions[row] < range.to);
  }

  private BitSet matching(IntPredicate test) {
    var rows = new BitSet();
    IntStream.range(0, column.size()).filter(test).forEach(rows::set);
    return rows;
  }

  /** What an order comparison keeps. */
  Range range(ReadOptions options) {
    String fix =
        column.type() == Column.Type.TIME
            ? "Write the time as 2024-01-31 or 2024-01-31T13:45."
            : "Both must be numbers, or both times; words take = and != only.";
    String fault = "%s cannot compare column %s with '%s'. %s";
    Range named =
        named().orElseThrow(() -> options.fault(fault, Setting.WHERE, column.title(), value, fix));
    return switch (comparison) {
      case BELOW -> new Range(Double.NEGATIVE_INFINITY, named.from);
      case AT_MOST -> new Range(Double.NEGATIVE_INFINITY, named.to);
      case AT_LEAST -> new Range(named.from, Double.POSITIVE_INFINITY);
      case ABOVE -> new Range(named.to, Double.POSITIVE_INFINITY);
      case EQUAL, OTHER -> named;
    };
  }

  private boolean comparesTimes() {
    return column.type() == Column.Type.TIME
        || (column.type() == Column.Type.NUMBER && Double.isNaN(number()));
  }

  /** Truth values are often stored as 1 and 0, and Python sends them so. */
  private double number() {
    return value.equalsIgnoreCase("true")
        ? 1
        : value.equalsIgnoreCase("false") ? 0 : NumberStyle.plain(value);
  }

  /** What the value stands for. A date is its whole day, and so for a month or a year. */
  private Optional<Range> named() {
    if (!comparesTimes()) {
      double number = number();
      boolean numeric =
          column.type() == Column.Type.QUANTITY
              || column.sample().stream().anyMatch(NumberStyle::looksNumeric);
      return numeric && !Double.isNaN(number) ? Optional.of(at(number)) : Optional.empty();
    }
    Times times = column.times();
    int own = matching(row -> column.cell(row).equals(value)).nextSetBit(0);
    if (own >= 0) {
      return Optional.of(at(times.positions()[own]));
    }
    boolean year = value.matches("\\d{4}");
    boolean month = value.matches("\\d{4}-\\d\\d");
    OptionalDouble parsed = times.parse(value + (year ? "-01-01" : month ? "-01" : ""));
    if (parsed.isEmpty()) {
      return Optional.empty();
    }
    double start = parsed.getAsDouble();
    if (year || month) {
      return Optional.of(
          new Range(start, times.startOfMonth(times.monthOf(start) + (year ? 12 : 1))));
    }
    return Optional.of(
        value.contains(":")
            ? at(start)
            : new Range(start, times.fromWall(times.onWall(start) + Times.DAY)));
  }

  private static Range at(double position) {
    return new Range(position, Math.nextUp(position));
  }
}
