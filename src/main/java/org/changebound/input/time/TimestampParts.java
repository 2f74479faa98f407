package org.changebound.input.time;

import static java.util.Objects.requireNonNullElse;

import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One date or time, taken apart but not yet interpreted: which number is the day, and in which
 * century a year lies, can only be told from a whole column.
 *
 * @param numbers those of the date, in the order written; a month's name is not among them
 * @param widths how many digits each has
 * @param month from a name, or 0
 * @param monthAt how many numbers come before that name
 * @param mark 'W' for a week, 'Q' for a quarter, or else the separator of the numbers
 * @param clock seconds since midnight, or NaN
 * @param offset seconds ahead of UTC, or NaN
 * @param zone the name of one, or empty
 */
public record TimestampParts(
    int[] numbers,
    int[] widths,
    int month,
    int monthAt,
    char mark,
    double clock,
    double offset,
    String zone) {
  private static final List<String> MONTHS =
      Stream.of(Month.values()).map(month -> month.name().toLowerCase(Locale.ROOT)).toList();

  /** A pattern for the names of zones that are known. */
  public static final String ZONE_NAMES = ZoneNames.PATTERN;

  private static final Pattern DATE_AND_HOUR =
      Pattern.compile("([-/.\\d]{8,10}[ T_](?:[01]?\\d|2[0-4]))(?:h|(Z| ?[AaPp][Mm]))?");
  private static final int LONGEST = 80;
  private static final Pattern BETWEEN_ENDS =
      Pattern.compile(
          " ?[–—~] ?| - | to |(?<=\\d)/(?=\\d{4}-)|(?<=:\\d\\d)-(?=\\d\\d?:\\d\\d:)|(?<=[AaPp][Mm])-");

  /** Of a period that is given by both its ends, this is the start. */
  public static Optional<TimestampParts> parse(String cell) {
    if (cell.length() > LONGEST || cell.isEmpty()) {
      return Optional.empty();
    }
    Optional<TimestampParts> whole = new TimestampScanner(cell).scan();
    if (whole.isPresent() && !cell.contains(" - ")) {
      return whole;
    }
    String[] ends = BETWEEN_ENDS.split(cell, 2);
    TimestampParts end =
        ends.length == 2 ? new TimestampScanner(ends[1]).scan().orElse(null) : null;
    return end == null
        ? whole
        : new TimestampScanner(ends[0])
            .scan()
            .filter(start -> start.hasClock() == end.hasClock() && start.parts() >= end.parts())
            .or(() -> whole);
  }

  /** A cell may also be a date with a bare hour, which on a line of its own could be a count. */
  public static Optional<TimestampParts> ofCell(String cell) {
    return parse(cell)
        .or(
            () -> {
              Matcher parts = DATE_AND_HOUR.matcher(cell);
              return parts.matches()
                  ? parse(parts.group(1) + ":00" + requireNonNullElse(parts.group(2), ""))
                  : Optional.empty();
            });
  }

  /** Whether a word has the form of a zone's name, or of an offset in whole hours. */
  public static boolean couldBeZone(String word) {
    return ZoneNames.couldBe(word) || word.matches("[-+](0\\d|1[0-4])");
  }

  /** From the year down, or nothing for a bare time of day. */
  static TimestampParts ofDate(char mark, int... numbers) {
    int[] digits = Arrays.copyOf(new int[] {4, 2, 2}, numbers.length);
    return new TimestampParts(numbers, digits, 0, 0, mark, Double.NaN, Double.NaN, "");
  }

  static TimestampParts ofDayWithoutYear(int month, int day) {
    return new TimestampParts(
        new int[] {day}, new int[] {2}, month, 1, ' ', Double.NaN, Double.NaN, "");
  }

  /** The same date at a time of day, in a zone that is a name, an offset or empty. */
  TimestampParts at(double seconds, String where) {
    if (!where.startsWith("+") && !where.startsWith("-")) {
      return new TimestampParts(numbers, widths, month, monthAt, mark, seconds, Double.NaN, where);
    }
    int minutes =
        60 * Integer.parseInt(where, 1, 3, 10)
            + (where.length() > 3 ? Integer.parseInt(where.substring(where.length() - 2)) : 0);
    double ahead = (where.startsWith("-") ? -60.0 : 60.0) * minutes;
    return new TimestampParts(numbers, widths, month, monthAt, mark, seconds, ahead, "");
  }

  /** The number that a month's name or its first letters stand for, or 0. */
  public static int monthOf(String word) {
    return indexOfName(MONTHS, word.toLowerCase(Locale.ROOT)) + 1;
  }

  static int indexOfName(List<String> names, String word) {
    for (int i = 0; word.length() >= 3 && i < names.size(); i++) {
      if (names.get(i).startsWith(word)) {
        return i;
      }
    }
    return -1;
  }

  public boolean hasClock() {
    return !Double.isNaN(clock);
  }

  /** How many of year, month and day it names. */
  public int parts() {
    return numbers.length + (month > 0 ? 1 : 0);
  }

  /** The same for stamps of one date that both have a time of day, or both lack one. */
  long dateKey() {
    long key = ((hasClock() ? 1L : 0L) << 13) | (mark & 0x7F) << 6 | month << 2 | monthAt;
    for (int i = 0; i < 3; i++) {
      key = key << 16 | (i < numbers.length ? 5 * numbers[i] + widths[i] : 0);
    }
    return key;
  }
}
