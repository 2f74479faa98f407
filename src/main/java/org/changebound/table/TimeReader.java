package org.changebound.table;

import static org.changebound.base.Setting.DATE_ORDER;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.jspecify.annotations.Nullable;

/** Interprets a whole column of times: the order of day and month, the century, and midnights. */
final class TimeReader {
  // Unix times from 2000 to 2065. Smaller numbers are as likely to be an instrument's own clock.
  private static final double FIRST_UNIX = 9.4e8;
  private static final double LAST_UNIX = 3e9;
  private static final int LAST_SHORT_YEAR = 68;
  // A series without years is put into one that has a 29 February only if it needs one.
  private static final int COMMON_YEAR = 2001;
  private static final int LEAP_YEAR = 2004;

  private enum Order {
    DMY,
    MDY,
    YMD
  }

  private final Column column;
  private final @Nullable Stamp[] stamps;
  private final Stamp first;

  private TimeReader(Column column, IntFunction<String> text) {
    this.column = column;
    stamps = new Stamp[column.size()];
    for (int row = 0; row < stamps.length; row++) {
      if (!column.isMissing(row)) {
        int spoiled = row;
        stamps[row] = Stamp.parse(text.apply(row)).orElseThrow(() -> unreadable(spoiled));
      }
    }
    first =
        present()
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        column.table().name() + " has no times in column " + column.title() + "."));
  }

  static Times read(Column column) {
    if (column.type() != Column.Type.NUMBER) {
      return new TimeReader(column, column::cell).interpret();
    }
    return compact(column).orElseGet(() -> numeric(column));
  }

  /** NaN if there is no such day. */
  static double dayOf(int year, int month, int day) {
    boolean valid =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return valid ? (double) LocalDate.of(year, month, day).toEpochDay() : Double.NaN;
  }

  /** Such as 20240131, 20240131134500, 202401 and, for a week, 202435. */
  private static Optional<Times> compact(Column column) {
    Pattern form =
        Pattern.compile(
            "(?:1[89]|2[01])\\d\\d(?:[0-4]\\d|5[0-3]|(?:0[1-9]|1[0-2])[0-3]\\d(?:[0-2]\\d[0-5]\\d(?:[0-5]\\d)?)?)");
    int[] rows = IntStream.range(0, column.size()).filter(row -> !column.isMissing(row)).toArray();
    int width = column.cell(rows[0]).length();
    if (!Arrays.stream(rows)
        .mapToObj(column::cell)
        .allMatch(cell -> cell.length() == width && form.matcher(cell).matches())) {
      return Optional.empty();
    }
    boolean weeks = column.isHeaded(".*(week|wk).*");
    try {
      return Optional.of(
          new TimeReader(
                  column,
                  row -> {
                    String cell = column.cell(row);
                    if (width == 6) {
                      return cell.substring(0, 4) + (weeks ? "-W" : "-") + cell.substring(4);
                    }
                    return width > 8
                        ? cell.substring(0, 8) + "T" + cell.substring(8)
                        : cell.substring(0, 4)
                            + "-"
                            + cell.substring(4, 6)
                            + "-"
                            + cell.substring(6);
                  })
              .interpret());
    } catch (InputException | Doubt noDates) {
      return Optional.empty();
    }
  }

  private static Times numeric(Column column) {
    double[] values = column.numbers(false);
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    for (double scale = 1; scale <= 1e9; scale *= 1000) {
      if (range.getMin() >= FIRST_UNIX * scale && range.getMax() <= LAST_UNIX * scale) {
        double second = scale;
        return new Times(
            Arrays.stream(values).map(value -> value / second).toArray(),
            Times.Spelling.UNIX,
            scale,
            Double.NaN);
      }
    }
    return new Times(values, Times.Spelling.NUMBER, 1, Double.NaN);
  }

  private Stream<Stamp> present() {
    return Arrays.stream(stamps).filter(Objects::nonNull);
  }

  private Times interpret() {
    for (int row = 0; row < stamps.length; row++) {
      Stamp stamp = stamps[row];
      if (stamp != null
          && (stamp.parts() != first.parts() || (stamp.mark() == 'W') != (first.mark() == 'W'))) {
        throw unreadable(row);
      }
    }
    if (first.parts() == 0) {
      return times(acrossMidnights(seconds(stamp -> 0)), Times.Spelling.CLOCK);
    }
    Times.Spelling byDay =
        present().anyMatch(Stamp::hasClock) ? Times.Spelling.DATE_TIME : Times.Spelling.DATE;
    if (first.parts() == 3 && first.mark() != 'W') {
      return times(chooseOrder(), byDay);
    }
    if (first.mark() == 'W'
        || (first.month() == 0
            && first.mark() != 'Q'
            && present().anyMatch(stamp -> lesser(stamp) > 12))) {
      return times(checked(weeks()), first.parts() == 3 ? byDay : Times.Spelling.WEEK);
    }
    if (first.month() > 0 && first.widths()[0] <= 2 && namesDaysWithoutYears()) {
      return times(checked(withoutYears()), byDay);
    }
    IntUnaryOperator century = centuries(TimeReader::year);
    return times(
        checked(
            seconds(
                stamp ->
                    dayOf(
                        century.applyAsInt(year(stamp)),
                        stamp.month() > 0
                            ? stamp.month()
                            : stamp.mark() == 'Q' ? 3 * lesser(stamp) - 2 : lesser(stamp),
                        1))),
        Times.Spelling.MONTH);
  }

  private Times times(double[] positions, Times.Spelling spelling) {
    return new Times(positions, spelling, 1, first.offset());
  }

  private double[] seconds(ToDoubleFunction<Stamp> day) {
    double usualOffset = Double.isNaN(first.offset()) ? 0 : first.offset();
    double[] seconds = new double[stamps.length];
    for (int row = 0; row < seconds.length; row++) {
      Stamp stamp = stamps[row];
      seconds[row] =
          stamp == null
              ? Double.NaN
              : day.applyAsDouble(stamp) * Times.DAY
                  + (stamp.hasClock() ? stamp.clock() : 0)
                  - (Double.isNaN(stamp.offset()) ? usualOffset : stamp.offset());
    }
    return seconds;
  }

  private OptionalInt firstInvalid(double[] seconds) {
    return IntStream.range(0, seconds.length)
        .filter(row -> stamps[row] != null && Double.isNaN(seconds[row]))
        .findFirst();
  }

  private double[] checked(double[] seconds) {
    firstInvalid(seconds)
        .ifPresent(
            row -> {
              throw unreadable(row);
            });
    return seconds;
  }

  /** Of a year with a month, week or quarter, in either order. */
  private static int year(Stamp stamp) {
    return stamp.numbers()[stamp.numbers().length > 1 && stamp.widths()[1] == 4 ? 1 : 0];
  }

  private static int lesser(Stamp stamp) {
    return stamp.numbers()[stamp.widths()[1] == 4 ? 0 : 1];
  }

  /** The valid orders that leave the times in order; of those, the one with far the fewest gaps. */
  private double[] chooseOrder() {
    Order given =
        column
            .table()
            .options()
            .value(DATE_ORDER)
            .map(order -> Order.valueOf(order.toUpperCase(Locale.ROOT)))
            .orElse(null);
    if (given != null || present().allMatch(stamp -> stamp.widths()[0] == 4 || stamp.month() > 0)) {
      return checked(dates(Objects.requireNonNullElse(given, Order.DMY)));
    }
    double[] dayFirst = dates(Order.DMY);
    // Dates with points always have the day first.
    List<double[]> valid =
        (first.mark() == '.' ? Stream.of(dayFirst) : Stream.of(dayFirst, dates(Order.MDY)))
            .filter(reading -> firstInvalid(reading).isEmpty())
            .toList();
    List<double[]> ordered = valid.stream().filter(TimeReader::isOrdered).toList();
    if (ordered.isEmpty()) {
      double[] yearFirst = dates(Order.YMD);
      if (firstInvalid(yearFirst).isEmpty() && (valid.isEmpty() || isOrdered(yearFirst))) {
        return yearFirst;
      }
    }
    List<double[]> left = ordered.isEmpty() ? valid : ordered;
    if (left.size() < 2 || differByConstant(left.get(0), left.get(1))) {
      return left.isEmpty() ? checked(dayFirst) : left.get(0);
    }
    double[] gaps = left.stream().mapToDouble(TimeReader::gaps).toArray();
    // Without gaps or repeats either way, both give the same series.
    boolean same =
        gaps[0] < 1.2
            && gaps[1] < 1.2
            && isOrdered(left.get(0))
            && Arrays.stream(left.get(0)).distinct().count() == stamps.length;
    if (same || Math.max(gaps[0], gaps[1]) > 2.5 * Math.min(gaps[0], gaps[1])) {
      return left.get(gaps[1] < gaps[0] / 1.2 ? 1 : 0);
    }
    throw new Doubt(
        "%s: the dates in column %s, such as '%s', can be read as day/month or as month/day."
            .formatted(
                column.table().name(),
                column.title(),
                column.cell(Arrays.asList(stamps).indexOf(first))),
        List.of(
            Doubt.Offer.of("Day first", DATE_ORDER.of("dmy")),
            Doubt.Offer.of("Month first", DATE_ORDER.of("mdy"))));
  }

  /** A month's name and a year of four digits speak for themselves, whatever the order. */
  private double[] dates(Order order) {
    Predicate<Stamp> yearFirst =
        stamp ->
            stamp.widths()[0] == 4
                || (order == Order.YMD && stamp.widths()[stamp.widths().length - 1] < 4);
    ToIntFunction<Stamp> year =
        stamp -> stamp.numbers()[yearFirst.test(stamp) ? 0 : stamp.numbers().length - 1];
    IntUnaryOperator century = centuries(year);
    return seconds(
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
  private IntUnaryOperator centuries(ToIntFunction<Stamp> year) {
    int[] years = present().mapToInt(year).filter(each -> each < 100).distinct().sorted().toArray();
    int latest =
        IntStream.range(0, years.length)
            .boxed()
            .max(
                Comparator.comparingInt(
                    i -> Math.floorMod(years[(i + 1) % years.length] - years[i] - 1, 100)))
            .map(i -> years[i])
            .orElse(0);
    int end = latest + (latest <= LAST_SHORT_YEAR ? 2000 : 1900);
    return each -> each >= 100 ? each : end - Math.floorMod(latest - each, 100);
  }

  /** Weeks of other calendars than ISO's have a week 53 in other years, or a week 0. */
  private double[] weeks() {
    Set<Integer> longYears =
        present()
            .filter(stamp -> lesser(stamp) == 53)
            .map(TimeReader::year)
            .collect(Collectors.toSet());
    Set<Integer> earlyYears =
        present()
            .filter(stamp -> lesser(stamp) == 0)
            .map(TimeReader::year)
            .collect(Collectors.toSet());
    boolean iso =
        earlyYears.isEmpty()
            && longYears.stream().allMatch(year -> firstMonday(year + 1) - firstMonday(year) > 364);
    var years = present().mapToInt(TimeReader::year).summaryStatistics();
    long[] starts = new long[years.getMax() - years.getMin() + 1];
    for (int i = 0, year = years.getMin(); i < starts.length; i++, year++) {
      starts[i] =
          iso || i == 0
              ? firstMonday(year)
              : starts[i - 1]
                  + 7
                      * (52L
                          + (longYears.contains(year - 1) ? 1 : 0)
                          + (earlyYears.contains(year) ? 1 : 0));
    }
    return seconds(
        stamp ->
            lesser(stamp) > 53
                ? Double.NaN
                : (double) starts[year(stamp) - years.getMin()]
                    + 7 * (lesser(stamp) - 1)
                    + (stamp.parts() == 3 ? stamp.numbers()[2] - 1 : 0));
  }

  private static long firstMonday(int year) {
    return LocalDate.of(year, 1, 4).with(DayOfWeek.MONDAY).toEpochDay();
  }

  /** "Mar 12" is a day, as in system logs, unless the month changes more often than the number. */
  private boolean namesDaysWithoutYears() {
    return present().allMatch(stamp -> stamp.numbers()[0] >= 1 && stamp.numbers()[0] <= 31)
        && (first.hasClock()
            || first.monthAt() == 1
            || present().map(stamp -> stamp.numbers()[0]).distinct().count()
                > present().map(Stamp::month).distinct().count());
  }

  private double[] withoutYears() {
    boolean leap = present().anyMatch(stamp -> stamp.month() == 2 && stamp.numbers()[0] == 29);
    return unwrapped(
        seconds(stamp -> dayOf(leap ? LEAP_YEAR : COMMON_YEAR, stamp.month(), stamp.numbers()[0])),
        (leap ? 366.0 : 365.0) * Times.DAY);
  }

  private static double[] acrossMidnights(double[] seconds) {
    return Arrays.stream(seconds).anyMatch(time -> time > Times.DAY)
        ? seconds
        : unwrapped(seconds, Times.DAY);
  }

  /** Where the times run one way, a jump back of over half the cycle starts the next cycle. */
  private static double[] unwrapped(double[] seconds, double cycle) {
    int[] moves = moves(seconds);
    int direction = moves[0] >= moves[1] ? 1 : -1;
    if (Math.min(moves[0], moves[1]) > Math.max(1, Math.max(moves[0], moves[1]) / 3)) {
      return seconds;
    }
    double[] unwrapped = seconds.clone();
    double last = Double.NaN;
    for (int row = 0, cycles = 0; row < seconds.length; row++) {
      if (!Double.isNaN(seconds[row])) {
        // A line that was written a moment late can also step back across the turn.
        double step = direction * (seconds[row] - last);
        cycles += step < -cycle / 2 ? direction : step > 0.99 * cycle ? -direction : 0;
        unwrapped[row] += cycles * cycle;
        last = seconds[row];
      }
    }
    return unwrapped;
  }

  /** As for the times of a single day, which are the same series in either order. */
  private static boolean differByConstant(double[] first, double[] second) {
    var shifts =
        IntStream.range(0, first.length)
            .mapToDouble(i -> first[i] - second[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    return shifts.getMax() - shifts.getMin() < 1;
  }

  /** The steps up, and the steps down. */
  private static int[] moves(double[] seconds) {
    double[] known = Arrays.stream(seconds).filter(Double::isFinite).toArray();
    int[] moves = new int[2];
    IntStream.range(1, known.length)
        .filter(i -> known[i] != known[i - 1])
        .forEach(i -> moves[known[i] > known[i - 1] ? 0 : 1]++);
    return moves;
  }

  private static boolean isOrdered(double[] seconds) {
    int[] moves = moves(seconds);
    return moves[0] == 0 || moves[1] == 0;
  }

  /** The span of the distinct times over what it would be with every step the usual one. */
  private static double gaps(double[] seconds) {
    double[] times = Arrays.stream(seconds).filter(Double::isFinite).sorted().distinct().toArray();
    double[] steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    return steps.length == 0
        ? 1
        : (times[steps.length] - times[0]) / steps.length / steps[(steps.length - 1) / 2];
  }

  private InputException unreadable(int row) {
    return column
        .table()
        .error(
            row,
            "'%s' in column %s is not a time that can be read beside the others. Write them all as 2024-01-31 or 2024-01-31T13:45:00."
                .formatted(Text.clipped(column.cell(row)), column.title()));
  }
}
