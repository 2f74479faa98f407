package org.changebound.input.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;

/** Interprets a whole column of times: the order of day and month, the century, and midnights. */
public final class TimeReader {
  private static final int LAST_SHORT_YEAR = 68;
  // A series without years is put into one that has a 29 February only if it needs one.
  static final int COMMON_YEAR = 2001;
  private static final int LEAP_YEAR = 2004;

  private enum Order {
    DMY,
    MDY,
    YMD
  }

  private final Column column;
  private final TimestampColumn stamps;
  private final TimestampParts first;

  private TimeReader(Column column, TimestampColumn stamps) {
    this.column = column;
    this.stamps = stamps;
    first = stamps.dates.get(0);
  }

  public static Times read(Column column, IntFunction<Optional<TimestampParts>> parse) {
    return new TimeReader(column, new TimestampColumn(column, parse)).interpret();
  }

  /** NaN if there is no such day. */
  static double dayOf(int year, int month, int day) {
    boolean valid =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return valid ? (double) LocalDate.of(year, month, day).toEpochDay() : Double.NaN;
  }

  private Stream<TimestampParts> present() {
    return stamps.dates.stream();
  }

  private Times interpret() {
    stamps.refuseDates(
        stamp ->
            stamp.parts() != first.parts()
                || (stamp.mark() == 'W') != (first.mark() == 'W')
                || (stamp.parts() == 2 && stamp.month() > 0 && first.month() == 0));
    if (first.parts() == 0) {
      return times(
          Rollover.acrossMidnights(stamps.seconds(stamp -> 0), column.table()),
          Times.Spelling.CLOCK);
    }
    Times.Spelling byDay =
        present().anyMatch(TimestampParts::hasClock)
            ? Times.Spelling.DATE_TIME
            : Times.Spelling.DATE;
    if (first.parts() == 3 && first.mark() != 'W') {
      return times(chooseOrder(), byDay);
    }
    if (first.mark() == 'W'
        || (first.month() == 0
            && first.mark() != 'Q'
            && present().anyMatch(stamp -> lesser(stamp) > 12))) {
      return weeks(first.parts() == 3 ? byDay : Times.Spelling.WEEK);
    }
    if (first.month() > 0 && first.widths()[0] <= 2 && namesDaysWithoutYears()) {
      return times(stamps.checked(withoutYears()), byDay);
    }
    IntUnaryOperator century = centuries(TimeReader::year);
    ToIntFunction<TimestampParts> month =
        at -> at.month() > 0 ? at.month() : at.mark() == 'Q' ? 3 * lesser(at) - 2 : lesser(at);
    double[] seconds =
        stamps.seconds(stamp -> dayOf(century.applyAsInt(year(stamp)), month.applyAsInt(stamp), 1));
    return times(stamps.checked(seconds), Times.Spelling.MONTH);
  }

  private Times times(double[] positions, Times.Spelling spelling) {
    double offset = stamps.offsets[stamps.firstRow()];
    if (spelling == Times.Spelling.DATE_TIME && Double.isNaN(offset)) {
      noteSummerTime(positions);
    }
    return new Times(
        positions,
        spelling,
        1,
        Offsets.of(offset, positions, stamps.offsets),
        null,
        stamps.warnings);
  }

  /** Summer time ends in the small hours of a Sunday, when a clock without a zone steps back. */
  private void noteSummerTime(double[] seconds) {
    int[] back =
        IntStream.range(1, seconds.length)
            .filter(row -> seconds[row - 1] - seconds[row] > 20 * 60)
            .limit(100)
            .toArray();
    boolean allAtNight =
        Arrays.stream(back)
            .allMatch(
                row -> {
                  LocalDateTime time =
                      LocalDateTime.ofEpochSecond((long) seconds[row], 0, ZoneOffset.UTC);
                  return seconds[row - 1] - seconds[row] <= 3600
                      && time.getHour() < 4
                      && (first.parts() < 3 || time.getDayOfWeek() == DayOfWeek.SUNDAY);
                });
    if (back.length > 0 && allAtNight) {
      stamps.warnings.add(
          "The clock steps back on %s, as when summer time ends. With no zone to tell them apart, two hours were taken as one, which can read as a change."
              .formatted(column.table().place(back[0])));
    }
  }

  /** Of a year with a month, week or quarter, in either order. */
  private static int year(TimestampParts stamp) {
    return stamp.numbers()[stamp.numbers().length > 1 && stamp.widths()[1] == 4 ? 1 : 0];
  }

  private static int lesser(TimestampParts stamp) {
    return stamp.numbers()[stamp.widths()[1] == 4 ? 0 : 1];
  }

  /** The valid orders that leave the times in order; of those, the one with far the fewest gaps. */
  private double[] chooseOrder() {
    Optional<String> named = column.table().options().value(Setting.DATE_ORDER);
    Order given = named.map(order -> Order.valueOf(order.toUpperCase(Locale.ROOT))).orElse(null);
    if (given != null || present().allMatch(stamp -> stamp.widths()[0] == 4 || stamp.month() > 0)) {
      return stamps.checked(dates(Objects.requireNonNullElse(given, Order.DMY)));
    }
    double[] dayFirst = dates(Order.DMY);
    // Dates with points always have the day first.
    List<double[]> valid =
        (first.mark() == '.' ? Stream.of(dayFirst) : Stream.of(dayFirst, dates(Order.MDY)))
            .filter(reading -> stamps.areAllIn(reading))
            .toList();
    List<double[]> ordered = valid.stream().filter(Spacing::isOrdered).toList();
    if (ordered.isEmpty()) {
      double[] yearFirst = dates(Order.YMD);
      if (stamps.areAllIn(yearFirst) && (valid.isEmpty() || Spacing.isOrdered(yearFirst))) {
        return yearFirst;
      }
    }
    List<double[]> left = ordered.isEmpty() ? valid : ordered;
    if (left.size() < 2 || differByConstant(left.get(0), left.get(1))) {
      return left.isEmpty() ? stamps.checked(dayFirst) : left.get(0);
    }
    double[] gaps = left.stream().mapToDouble(Spacing::gaps).toArray();
    // Without gaps or repeats either way, both give the same series.
    boolean same =
        gaps[0] < 1.2
            && gaps[1] < 1.2
            && Spacing.isOrdered(left.get(0))
            && Spacing.steps(left.get(0)).length + 1 == column.size();
    if (same || Math.max(gaps[0], gaps[1]) > 2.5 * Math.min(gaps[0], gaps[1])) {
      return left.get(gaps[1] < gaps[0] / 1.2 ? 1 : 0);
    }
    throw new AmbiguousInputException(
        "%s: the dates in column %s, such as '%s', can be read as day/month or as month/day."
            .formatted(column.table().name(), column.title(), column.cell(stamps.firstRow())),
        List.of(
            Suggestion.of("Day first", Setting.DATE_ORDER.of("dmy")),
            Suggestion.of("Month first", Setting.DATE_ORDER.of("mdy"))));
  }

  /** A month's name and a year of four digits speak for themselves, whatever the order. */
  private double[] dates(Order order) {
    Predicate<TimestampParts> yearFirst =
        stamp ->
            stamp.widths()[0] == 4
                || (order == Order.YMD && stamp.widths()[stamp.widths().length - 1] < 4);
    ToIntFunction<TimestampParts> year =
        stamp -> stamp.numbers()[yearFirst.test(stamp) ? 0 : stamp.numbers().length - 1];
    IntUnaryOperator century = centuries(year);
    return stamps.seconds(
        stamp -> {
          int[] parts = stamp.numbers();
          int full = century.applyAsInt(year.applyAsInt(stamp));
          if (stamp.month() > 0) {
            return dayOf(full, stamp.month(), parts[yearFirst.test(stamp) ? 1 : 0]);
          }
          if (yearFirst.test(stamp)) {
            return dayOf(full, parts[1], parts[2]);
          }
          return order == Order.MDY
              ? dayOf(full, parts[0], parts[1])
              : dayOf(full, parts[1], parts[0]);
        });
  }

  /** Puts two-digit years into the shortest span that holds them all, and ends that by 2068. */
  private IntUnaryOperator centuries(ToIntFunction<TimestampParts> year) {
    int[] years = present().mapToInt(year).filter(each -> each < 100).distinct().sorted().toArray();
    int latest =
        IntStream.range(0, years.length)
            .boxed()
            .max(
                Comparator.comparingInt(
                    i -> Math.floorMod(years[(i + 1) % years.length] - years[i] - 1, 100)))
            .map(i -> years[i])
            .orElse(0);
    int end = fullYear(latest);
    return each -> each >= 100 ? each : end - Math.floorMod(latest - each, 100);
  }

  /** A year of two digits, by the rule of POSIX strptime. */
  static int fullYear(int shortYear) {
    return shortYear + (shortYear <= LAST_SHORT_YEAR ? 2000 : 1900);
  }

  private Times weeks(Times.Spelling spelling) {
    Function<TimestampParts, Weeks.Week> week = stamp -> new Weeks.Week(year(stamp), lesser(stamp));
    boolean spelledAsIso = !column.isJoined() && column.cell(stamps.firstRow()).contains("W");
    Weeks weeks =
        Weeks.of(
            present().map(week).collect(Collectors.toSet()), column, spelledAsIso, stamps.warnings);
    double[] seconds =
        stamps.checked(
            stamps.seconds(
                stamp ->
                    weeks.firstDay(week.apply(stamp))
                        + (stamp.parts() == 3 ? stamp.numbers()[2] - 1 : 0)));
    return new Times(
        seconds,
        spelling,
        1,
        Offsets.fixed(stamps.offsets[stamps.firstRow()]),
        weeks,
        stamps.warnings);
  }

  /** Whether "Mar 12" is a day, as in syslog. It is a year if the month changes more often. */
  private boolean namesDaysWithoutYears() {
    return present().allMatch(stamp -> stamp.numbers()[0] >= 1 && stamp.numbers()[0] <= 31)
        && (first.hasClock()
            || first.monthAt() == 1
            || present().map(stamp -> stamp.numbers()[0]).distinct().count()
                > present().map(TimestampParts::month).distinct().count());
  }

  private double[] withoutYears() {
    boolean leap = present().anyMatch(stamp -> stamp.month() == 2 && stamp.numbers()[0] == 29);
    return Rollover.unwrapped(
        stamps.seconds(
            stamp -> dayOf(leap ? LEAP_YEAR : COMMON_YEAR, stamp.month(), stamp.numbers()[0])),
        (leap ? 366.0 : 365.0) * Times.DAY,
        column.table());
  }

  /** Whether two readings differ only by a shift, as within one day, and so give one series. */
  private static boolean differByConstant(double[] first, double[] second) {
    var shifts =
        IntStream.range(0, first.length)
            .mapToDouble(i -> first[i] - second[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    return shifts.getMax() - shifts.getMin() < 1;
  }
}
