package org.changebound.input.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.changebound.input.table.Column;
import org.changebound.numeric.SortedArrays;

/** Where each year's week 1 starts. Calendars differ in which years have a week 53, or a week 0. */
public final class Weeks {
  private static final WeekFields MMWR = WeekFields.of(DayOfWeek.SUNDAY, 4);

  /** A week as a file numbers it. */
  record Week(int year, int number) {}

  private final int firstYear;
  // In days since 1970, with one more for the year after the last.
  private final long[] starts;
  private final Set<Week> seen;

  private Weeks(int firstYear, long[] starts, Set<Week> seen) {
    this.firstYear = firstYear;
    this.starts = starts;
    this.seen = seen;
  }

  /**
   * The calendar that the file names, if it has the weeks seen; else ISO's or the CDC's, if it has
   * just those; else one with no other week 53 or 0 than those seen.
   *
   * @param spelledAsIso whether the cells have the W of ISO 8601
   */
  static Weeks of(Set<Week> seen, Column column, boolean spelledAsIso, List<String> warnings) {
    var years = seen.stream().mapToInt(Week::year).summaryStatistics();
    Weeks iso = following(WeekFields.ISO, years.getMin(), years.getMax(), seen);
    Weeks mmwr = following(MMWR, years.getMin(), years.getMax(), seen);
    if (column.hasWord("mmwr\\w*") && mmwr.hasAllSeen()) {
      return mmwr;
    }
    boolean namesIso =
        column.hasWord("iso\\w*") || (spelledAsIso && !column.hasWord("epi\\w*|cdc"));
    if (iso.hasAllSeen() && (namesIso || iso.unseenLongYear().isEmpty())) {
      return iso;
    }
    iso.unseenLongYear()
        .ifPresent(
            year ->
                warnings.add(
                    "%s has no week 53 here, so these were not taken as ISO weeks. If they are, add that week with NA."
                        .formatted(year)));
    return mmwr.hasAllSeen() && mmwr.unseenLongYear().isEmpty() ? mmwr : iso.asCounted();
  }

  private static Weeks following(WeekFields rule, int first, int last, Set<Week> seen) {
    // Under both rules, week 1 is the one with 4 January.
    return new Weeks(
        first,
        IntStream.rangeClosed(first, last + 1)
            .mapToLong(year -> LocalDate.of(year, 1, 4).with(rule.dayOfWeek(), 1).toEpochDay())
            .toArray(),
        seen);
  }

  private Weeks asCounted() {
    long[] counted = starts.clone();
    for (int i = 1; i < counted.length; i++) {
      counted[i] =
          counted[i - 1]
              + 7 * (52L + (has(firstYear + i - 1, 53) ? 1 : 0) + (has(firstYear + i, 0) ? 1 : 0));
    }
    return new Weeks(firstYear, counted, seen);
  }

  private boolean has(int year, int number) {
    return seen.contains(new Week(year, number));
  }

  private boolean isLong(int year) {
    return starts[year - firstYear + 1] - starts[year - firstYear] > 364;
  }

  private boolean hasAllSeen() {
    return seen.stream()
        .allMatch(week -> week.number > 0 && (week.number != 53 || isLong(week.year)));
  }

  /** A year whose week 53 would be the only one missing at its turn. */
  private OptionalInt unseenLongYear() {
    return IntStream.range(firstYear, firstYear + starts.length - 2)
        .filter(year -> isLong(year) && has(year, 52) && !has(year, 53) && has(year + 1, 1))
        .findFirst();
  }

  /** NaN if there is no such week. */
  double firstDay(Week week) {
    int year = week.year - firstYear;
    return week.number > 53 || year < 0 || year >= starts.length
        ? Double.NaN
        : (double) starts[year] + 7 * (week.number - 1);
  }

  String spell(long day) {
    int year = Math.max(0, SortedArrays.lastAtMost(starts, day));
    year +=
        year + 1 < starts.length && has(firstYear + year + 1, 0) && day >= starts[year + 1] - 7
            ? 1
            : 0;
    return String.format(
        Locale.ROOT, "%d-W%02d", firstYear + year, Math.floorDiv(day - starts[year], 7) + 1);
  }
}
