package org.changebound.input.time;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.FastMath;

/** Takes a time apart from left to right, whatever the order of its parts. */
final class TimestampScanner {
  private static final List<String> WEEKDAYS =
      List.of("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");
  private static final Set<String> FILLERS = Set.of("t", "at", "of", "st", "nd", "rd", "th");
  private static final Set<String> PERIODS = Set.of("w", "wk", "week", "q");
  private static final Pattern REGION = Pattern.compile("[A-Z][A-Za-z]+/[A-Z][A-Za-z_/]+");

  private final String text;
  private final int[] numbers = new int[3];
  private final int[] widths = new int[3];
  private int at;
  private int count;
  private int month;
  private int monthAt;
  private char mark;
  private boolean mixedMarks;
  private double clock = Double.NaN;
  private double offset = Double.NaN;
  private String zone = "";

  TimestampScanner(String text) {
    this.text = text;
  }

  Optional<TimestampParts> scan() {
    while (at < text.length()) {
      char next = text.charAt(at);
      boolean fits =
          isDigit(at)
              ? number()
              : Character.isLetter(next) ? word() : " -/.,:+_[]()'".indexOf(text.charAt(at++)) >= 0;
      if (!fits) {
        return Optional.empty();
      }
    }
    if (!isComplete()) {
      return Optional.empty();
    }
    int[] found = Arrays.copyOf(numbers, count);
    int[] digits = Arrays.copyOf(widths, count);
    return Optional.of(
        new TimestampParts(found, digits, month, monthAt, mark, clock, offset, zone));
  }

  private boolean isComplete() {
    if (mark == 'W' || mark == 'Q') {
      return month == 0
          && (count == 2 || (count == 3 && mark == 'W' && text.matches(".*W\\d+-[1-7](\\D.*)?")))
          && Math.max(widths[0], widths[1]) == 4;
    }
    if (month > 0) {
      return count == 1 || (count == 2 && !(monthAt == 0 && widths[0] == 4));
    }
    boolean joined =
        !mixedMarks && "-/.".indexOf(mark) >= 0 && isDigit(text.startsWith("[") ? 1 : 0);
    return switch (count) {
      case 0 -> !Double.isNaN(clock);
      case 2 ->
          joined
              && mark != '.'
              && Math.max(widths[0], widths[1]) == 4
              && Math.min(widths[0], widths[1]) <= 2;
      case 3 ->
          (joined || mark == 'C')
              && widths[1] <= 2
              && widths[0] != 3
              && widths[2] != 3
              && widths[0] + widths[2] <= 6;
      default -> false;
    };
  }

  private boolean number() {
    int start = at;
    long value = digits();
    int width = at - start;
    char before = start == 0 ? ' ' : text.charAt(start - 1);
    if (!Double.isNaN(clock) && (before == '+' || before == '-')) {
      long minutes =
          width == 4 ? value / 100 * 60 + value % 100 : 60 * value + (skip(':') ? digits() : 0);
      offset = (before == '-' ? -60.0 : 60.0) * (double) minutes;
      return width <= 4 && minutes <= 24 * 60;
    }
    if (Double.isNaN(clock)
        && width <= (start == 0 ? 5 : 2)
        && at < text.length()
        && text.charAt(at) == ':') {
      // Elapsed times run past 99 hours, but 100:30 alone is as likely a ratio.
      return clock(value) && (width <= 2 || at - start >= width + 6);
    }
    if (mark == 'C' && Double.isNaN(clock) && (width == 4 || width == 6)) {
      long full = width == 4 ? 100 * value : value;
      return setClock(full / 10_000, full / 100 % 100, (double) (full % 100) + fraction());
    }
    // Eight digits are a date only before a time of day; alone they are a number.
    if (width == 8 && count == 0 && at + 1 < text.length() && "T _".indexOf(text.charAt(at)) >= 0) {
      mark = 'C';
      return add(value / 10_000, 4) && add(value / 100 % 100, 2) && add(value % 100, 2);
    }
    if (count > 0 && mark != 'W' && mark != 'Q') {
      mixedMarks |= mark != 0 && mark != before;
      mark = before;
    }
    return width <= 4 && add(value, width);
  }

  private boolean clock(long hours) {
    if (!skip(':')) {
      return false;
    }
    long minutes = digits();
    return setClock(hours, minutes, skip(':') ? (double) digits() + fraction() : 0);
  }

  private boolean setClock(long hours, long minutes, double seconds) {
    clock = (double) (3600 * hours + 60 * minutes) + seconds;
    return minutes < 60 && seconds < 61;
  }

  private double fraction() {
    if (!skip('.') && !skip(',')) {
      return 0;
    }
    int start = at;
    return (double) digits() / FastMath.pow(10.0, at - start);
  }

  private boolean word() {
    int start = at;
    while (at < text.length() && Character.isLetter(text.charAt(at))) {
      at++;
    }
    String written = text.substring(start, at);
    if (!Double.isNaN(clock) && zone(written, start)) {
      return true;
    }
    String word = written.toLowerCase(Locale.ROOT);
    if (word.equals("am") || word.equals("pm")) {
      clock = clock < 13 * 3600 ? clock % 43_200 + (word.equals("pm") ? 43_200 : 0) : clock;
      return !Double.isNaN(clock);
    }
    if (PERIODS.contains(word)) {
      mark = word.equals("q") ? 'Q' : 'W';
      return true;
    }
    if (month == 0 && TimestampParts.monthOf(word) > 0) {
      month = TimestampParts.monthOf(word);
      monthAt = count;
      return true;
    }
    return (FILLERS.contains(word) && start > 0) || TimestampParts.indexOfName(WEEKDAYS, word) >= 0;
  }

  private boolean zone(String word, int start) {
    String upper = word.toUpperCase(Locale.ROOT);
    if (ZoneNames.isKnown(upper) || ZoneNames.couldBe(word)) {
      zone = upper;
      return true;
    }
    Matcher region = REGION.matcher(text).region(start, text.length());
    if (!region.lookingAt()) {
      return false;
    }
    zone = region.group();
    at = region.end();
    return true;
  }

  private boolean add(long value, int width) {
    if (count == numbers.length) {
      return false;
    }
    numbers[count] = (int) value;
    widths[count++] = width;
    return true;
  }

  /** Passes a mark that stands before a digit. */
  private boolean skip(char expected) {
    boolean found = at < text.length() && text.charAt(at) == expected && isDigit(at + 1);
    at += found ? 1 : 0;
    return found;
  }

  private long digits() {
    long value = 0;
    for (int start = at; isDigit(at) && at < start + 18; at++) {
      value = 10 * value + text.charAt(at) - '0';
    }
    return value;
  }

  private boolean isDigit(int index) {
    return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
  }
}
