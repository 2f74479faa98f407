package org.changebound.input.time;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.Year;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Setting;
import org.changebound.input.table.ReadOptions;

/** A strftime pattern, with the directives of POSIX and Python's %f. Names are English. */
public final class TimeFormat {
  private static final Pattern DIRECTIVE =
      Pattern.compile("%([-_0:^EO]|\\.?\\d?)(.?)|\\s+|[^%\\s]+", Pattern.DOTALL);
  private static final Map<String, String> SHORT_FOR =
      Map.ofEntries(
          Map.entry("%F", "%Y-%m-%d"),
          Map.entry("%[TX]", "%H:%M:%S"),
          Map.entry("%R", "%H:%M"),
          Map.entry("%[Dx]", "%m/%d/%y"),
          Map.entry("%r", "%I:%M:%S %p"),
          Map.entry("%c", "%a %b %e %H:%M:%S %Y"));
  private static final String OFFSET = "Z\\b|[-+]\\d\\d(?::?\\d\\d)?";

  /** A part of a time, with its directives and its pattern, where ~ is an optional leading 0. */
  private enum Part {
    YEAR("YG", "\\d{4}"),
    SHORT_YEAR("yg", "\\d\\d"),
    MONTH("m", "1[0-2]|~[1-9]"),
    MONTH_NAME("bBh", "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[A-Za-z]{0,6}"),
    DAY("de", "3[01]|[12]\\d|~[1-9]"),
    DAY_OF_YEAR("j", "36[0-6]|3[0-5]\\d|[12]\\d\\d|~\\d\\d|~~[1-9]"),
    WEEK("VUW", "5[0-3]|[1-4]\\d|~\\d"),
    WEEKDAY("u", "[1-7]"),
    WEEKDAY_NAME("aA", "[A-Za-z]{2,9}"),
    HOUR("HkIl", "2[0-4]|1\\d|~\\d"),
    MINUTE("M", "[1-5]\\d|~\\d"),
    SECOND("S", "60|[1-5]\\d|~\\d"),
    FRACTION("fLN", "\\d{1,9}"),
    HALF_DAY("pP", "[AaPp][Mm]"),
    UNIX("s", "\\d{9,10}"),
    ZONE_OFFSET("z", OFFSET),
    ZONE_NAME("Z", "[A-Z]{1,5}|" + OFFSET);

    private final String letters;
    private final String form;

    Part(String letters, String form) {
      this.letters = letters;
      this.form = form;
    }
  }

  private final Map<Part, Integer> groups = new EnumMap<>(Part.class);
  private final Pattern finder;

  /** A time in a text, and where it stands. */
  public record Found(TimestampParts stamp, int start, int end) {}

  private TimeFormat(String format, ReadOptions options) {
    String full = format;
    for (var entry : SHORT_FOR.entrySet()) {
      full = full.replaceAll(entry.getKey(), entry.getValue());
    }
    var regex = new StringBuilder(full.startsWith("%") ? "(?<!\\d)" : "");
    Part last = null;
    for (Matcher piece = DIRECTIVE.matcher(full); piece.find(); ) {
      String letter = piece.group(2);
      last = null;
      if (letter == null || letter.equals("%")) {
        regex.append(
            piece.group().isBlank() ? "\\s+" : Pattern.quote(letter == null ? piece.group() : "%"));
        continue;
      }
      last =
          Stream.of(Part.values())
              .filter(part -> !letter.isEmpty() && part.letters.contains(letter))
              .filter(part -> !groups.containsKey(part))
              .findFirst()
              .orElseThrow(
                  () ->
                      options.fault(
                          "%s cannot use '%s' there. Write it as for strftime, each part once, as in '%%Y-%%m-%%d %%H:%%M:%%S'.",
                          Setting.TIME_FORMAT, piece.group()));
      // Where no mark parts two numbers, each needs all its digits.
      boolean touches =
          full.startsWith("%", piece.end())
              || (piece.start() > 1 && full.charAt(piece.start() - 2) == '%');
      regex
          .append(piece.group(1).startsWith(".") ? "\\." : "")
          .append(group(last, touches && !piece.group(1).equals("-")));
    }
    refuseIncomplete(format, options);
    if (last == Part.MINUTE || last == Part.SECOND || last == Part.FRACTION || last == Part.UNIX) {
      regex.append(unnamedEnd(last));
    }
    finder = Pattern.compile(regex + (last == null ? "" : "(?!\\d)"));
  }

  public static TimeFormat of(String format, ReadOptions options) {
    return new TimeFormat(format, options);
  }

  /** The one that the user gave. */
  public static Optional<TimeFormat> of(ReadOptions options) {
    return options.value(Setting.TIME_FORMAT).map(format -> of(format, options));
  }

  private String group(Part part, boolean padded) {
    groups.put(part, groups.size() + 1);
    return "(" + part.form.replace("~", padded ? "0" : "0?") + ")";
  }

  /** A pattern for a fraction, am/pm or zone after the time, which count even if not named. */
  private String unnamedEnd(Part last) {
    return (last == Part.MINUTE || groups.containsKey(Part.FRACTION)
            ? ""
            : "(?:\\." + group(Part.FRACTION, false) + ")?")
        + (last == Part.UNIX || groups.containsKey(Part.HALF_DAY)
            ? ""
            : "(?: ?" + group(Part.HALF_DAY, false) + "\\b)?")
        + (last == Part.UNIX || has(Part.ZONE_NAME, Part.ZONE_OFFSET)
            ? ""
            : "(?: ?(?=Z\\b|[-+]\\d\\d:?\\d\\d\\b|(?:"
                + ZoneNames.PATTERN
                + ")\\b)"
                + group(Part.ZONE_NAME, false)
                + ")?");
  }

  private void refuseIncomplete(String format, ReadOptions options) {
    boolean year = has(Part.YEAR, Part.SHORT_YEAR);
    boolean month = has(Part.MONTH, Part.MONTH_NAME);
    boolean day = has(Part.DAY, Part.DAY_OF_YEAR, Part.WEEKDAY);
    boolean complete =
        has(Part.UNIX)
            || ((year || day || has(Part.HOUR))
                && (month || !has(Part.DAY))
                && (year || !has(Part.WEEK))
                && (has(Part.HOUR) || !has(Part.MINUTE))
                && (day || !has(Part.HOUR) || !(year || month))
                && (has(Part.WEEK) || !has(Part.WEEKDAY))
                && (year || day || !month));
    if (!complete) {
      throw options.fault(
          "%s '%s' leaves out a part of the time. Write it as for strftime, as in '%%Y-%%m-%%d %%H:%%M:%%S', where %%m is the month and %%M the minute.",
          Setting.TIME_FORMAT, format);
    }
  }

  private boolean has(Part... parts) {
    return Stream.of(parts).anyMatch(groups::containsKey);
  }

  /** Finds such a time, for use inside another pattern. */
  public String regex() {
    return finder.pattern();
  }

  public Optional<TimestampParts> parse(String cell) {
    Matcher match = finder.matcher(cell);
    return match.matches() ? stamp(match) : Optional.empty();
  }

  /** The first such time anywhere in a text. */
  public Optional<Found> find(String text) {
    Matcher match = finder.matcher(text);
    return match.find()
        ? stamp(match).map(stamp -> new Found(stamp, match.start(), match.end()))
        : Optional.empty();
  }

  private String text(Matcher match, Part part) {
    Integer group = groups.get(part);
    return group == null ? "" : requireNonNullElse(match.group(group), "");
  }

  private int number(Matcher match, Part part, int absent) {
    String digits = text(match, part);
    return digits.isEmpty() ? absent : Integer.parseInt(digits);
  }

  private Optional<TimestampParts> stamp(Matcher match) {
    String digits = text(match, Part.FRACTION);
    double fraction =
        digits.isEmpty() ? 0 : Long.parseLong(digits) / FastMath.pow(10.0, digits.length());
    if (groups.containsKey(Part.UNIX)) {
      long seconds = Long.parseLong(text(match, Part.UNIX));
      LocalDate date = LocalDate.ofEpochDay(seconds / Times.DAY);
      return Optional.of(
          TimestampParts.ofDate('-', date.getYear(), date.getMonthValue(), date.getDayOfMonth())
              .at((double) (seconds % Times.DAY) + fraction, "Z"));
    }
    String half = text(match, Part.HALF_DAY);
    int hour = number(match, Part.HOUR, -1);
    double ofDay =
        half.isEmpty() || hour > 12 ? hour : hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    double whole =
        3600.0 * ofDay + 60.0 * number(match, Part.MINUTE, 0) + number(match, Part.SECOND, 0);
    double clock = hour < 0 ? Double.NaN : whole + fraction;
    String offset = text(match, Part.ZONE_OFFSET);
    return date(match)
        .map(date -> date.at(clock, offset.isEmpty() ? text(match, Part.ZONE_NAME) : offset));
  }

  private Optional<TimestampParts> date(Matcher match) {
    int shortYear = number(match, Part.SHORT_YEAR, -1);
    int year = number(match, Part.YEAR, shortYear < 0 ? -1 : TimeReader.fullYear(shortYear));
    int byName =
        groups.containsKey(Part.MONTH_NAME)
            ? TimestampParts.monthOf(text(match, Part.MONTH_NAME))
            : 1;
    int month = number(match, Part.MONTH, byName);
    int day = number(match, Part.DAY, -1);
    int ordinal = number(match, Part.DAY_OF_YEAR, -1);
    if (groups.containsKey(Part.WEEK)) {
      int week = number(match, Part.WEEK, 0);
      return Optional.of(
          groups.containsKey(Part.WEEKDAY)
              ? TimestampParts.ofDate('W', year, week, number(match, Part.WEEKDAY, 1))
              : TimestampParts.ofDate('W', year, week));
    }
    if (ordinal >= 0) {
      Year within = Year.of(year < 0 ? TimeReader.COMMON_YEAR : year);
      if (ordinal == 0 || ordinal > within.length()) {
        return Optional.empty();
      }
      month = within.atDay(ordinal).getMonthValue();
      day = within.atDay(ordinal).getDayOfMonth();
    }
    if (month == 0) {
      return Optional.empty();
    }
    if (year < 0) {
      return Optional.of(
          day < 0 ? TimestampParts.ofDate('-') : TimestampParts.ofDayWithoutYear(month, day));
    }
    return Optional.of(
        day < 0
            ? TimestampParts.ofDate('-', year, month)
            : TimestampParts.ofDate('-', year, month, day));
  }
}
