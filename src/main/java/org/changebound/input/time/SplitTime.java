package org.changebound.input.time;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.NumberStyle;
import org.changebound.input.table.Table;

/**
 * A time that is split over columns, such as year and week, or date and time of day.
 *
 * @param joined the parts as one column, which is not among the table's
 */
public record SplitTime(List<Column> parts, Column joined) {
  private static final String[] CLOCK_HEADINGS = {
    "hours?|hr|hh", "minutes?|min", "seconds?|sec|ss"
  };

  private static final int MOST_SEARCHED = 20;
  // Periods may be skipped, but counts leap far more often.
  private static final int LEAPS_ONE_IN = 8;

  public static Optional<SplitTime> find(Table table) {
    return Stream.of(fromYear(table), fromDate(table))
        .flatMap(Optional::stream)
        .map(SplitTime::withClock)
        .filter(time -> time.parts.size() > 1 && time.joined.type() == Column.Type.TIME)
        .findFirst();
  }

  private static Optional<SplitTime> fromYear(Table table) {
    Column digits =
        part(table, "(iso |epi |mmwr )?(year|yr|yyyy)|jahr")
            .or(() -> running(table, range -> range.getMin() >= 1500 && range.getMax() < 2200))
            .orElse(null);
    if (digits == null || !digits.cell(0).matches("\\d{4}(\\.0)?")) {
      return Optional.empty();
    }
    SplitTime year = of(List.of(digits), row -> whole(digits, row, 4));
    String weeks = "(iso ?|epi ?|mmwr |calendar )?(week|wk)( (no|num|number))?|kw|woche";
    Function<Column, SplitTime> dated =
        month -> {
          SplitTime ym = year.then("-", month, 2);
          Function<Column, SplitTime> withDay = day -> ym.then("-", day, 2);
          return part(table, "day|dy|dd|tag")
              .map(withDay)
              .or(() -> upTo(table, 31, 31).map(withDay).filter(SplitTime::isPlausible))
              .orElse(ym);
        };
    return part(table, "month|mon|mo|mm|monat")
        .map(dated)
        .or(() -> part(table, weeks).map(week -> year.then("-W", week, 2)))
        .or(() -> part(table, "quarter|qtr").map(quarter -> year.then("-Q", quarter, 1)))
        .or(() -> upTo(table, 12, 12).map(dated).filter(SplitTime::isPlausible))
        .or(
            () ->
                upTo(table, 52, 53)
                    .map(week -> year.then("-W", week, 2))
                    .filter(SplitTime::isPlausible));
  }

  /** Numbered regions run too, but give a 31 February, or leave nothing for the user's sum. */
  private boolean isPlausible() {
    return joined.tryTimes().isPresent()
        && (!joined.table().options().hasAny(Setting.SUM)
            || joined.groups(joined.size() - 1).isPresent());
  }

  private static Optional<Column> upTo(Table table, int least, int most) {
    return running(
        table, range -> range.getMin() == 1 && range.getMax() >= least && range.getMax() <= most);
  }

  /** A column of whole numbers that stay, step by 1 or start again, whatever its heading. */
  private static Optional<Column> running(Table table, Predicate<DoubleSummaryStatistics> spans) {
    Predicate<Column> runs =
        column -> {
          double[] at = column.sample().stream().mapToDouble(NumberStyle::plain).toArray();
          var range = Arrays.stream(at).summaryStatistics();
          long leaps =
              Spacing.differences(at)
                  .map(Math::abs)
                  .filter(step -> step > 1 && step < range.getMax() - range.getMin() - 4)
                  .count();
          return spans.test(range) && LEAPS_ONE_IN * leaps < at.length;
        };
    return table.columns().stream()
        .limit(MOST_SEARCHED)
        .filter(column -> column.cell(0).matches("\\d{1,4}(\\.0)?"))
        .filter(runs)
        .findFirst();
  }

  private static Optional<SplitTime> fromDate(Table table) {
    return table.columns().stream()
        .filter(
            column ->
                firstStamp(column)
                    .filter(stamp -> stamp.parts() == 3 && !stamp.hasClock())
                    .isPresent())
        .findFirst()
        .map(date -> of(List.of(date), date::cell));
  }

  private SplitTime withClock() {
    Table table = joined.table();
    if (firstStamp(joined).filter(stamp -> stamp.parts() == 3).isEmpty()) {
      return this;
    }
    Optional<Column> clock =
        table.columns().stream()
            .filter(
                column ->
                    !column.hasWord("duration|elapsed|length")
                        && firstStamp(column).filter(stamp -> stamp.parts() == 0).isPresent())
            .findFirst();
    if (clock.isPresent()) {
      return with(clock.get(), row -> " " + clock.get().cell(row));
    }
    SplitTime hour = part(table, CLOCK_HEADINGS[0]).map(cells -> then(" ", cells, 2)).orElse(null);
    if (hour == null) {
      return this;
    }
    return part(table, CLOCK_HEADINGS[1])
        .map(minute -> hour.then(":", minute, 2))
        .map(hm -> part(table, CLOCK_HEADINGS[2]).map(second -> hm.then(":", second, 2)).orElse(hm))
        .orElseGet(() -> of(hour.parts, row -> hour.joined.cell(row) + ":00"));
  }

  private SplitTime then(String mark, Column part, int digits) {
    return with(part, row -> mark + whole(part, row, digits));
  }

  private SplitTime with(Column part, IntFunction<String> suffix) {
    return of(
        Stream.concat(parts.stream(), Stream.of(part)).toList(),
        row -> joined.cell(row) + suffix.apply(row));
  }

  private static SplitTime of(List<Column> parts, IntFunction<String> cell) {
    Column first = parts.get(0);
    String heading = parts.stream().map(Column::key).collect(Collectors.joining(" + "));
    IntFunction<String> text =
        row -> parts.stream().anyMatch(part -> part.isMissing(row)) ? "" : cell.apply(row);
    Field joined = new Field(heading, Cells.ofText(first.size(), text)).as(Field.Role.JOINED);
    return new SplitTime(parts, new Column(first.table(), first.number(), joined));
  }

  private static Optional<Column> part(Table table, String headings) {
    return table.headed(headings).stream()
        .filter(
            column ->
                column.cell(0).matches("[WwQq]?\\d{1,4}(\\.\\d+)?")
                    || TimestampParts.monthOf(column.cell(0)) > 0)
        .findFirst();
  }

  private static Optional<TimestampParts> firstStamp(Column column) {
    return column.type() == Column.Type.TIME
        ? TimestampParts.parse(column.cell(0))
        : Optional.empty();
  }

  private static String whole(Column part, int row, int digits) {
    String cell = part.cell(row);
    String number =
        TimestampParts.monthOf(cell) > 0
            ? Integer.toString(TimestampParts.monthOf(cell))
            : cell.replaceFirst("^[WwQq]", "").replaceFirst("\\.0+$", "");
    return "0".repeat(Math.max(0, digits - number.length())) + number;
  }
}
