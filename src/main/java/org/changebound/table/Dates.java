package org.changebound.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads a column of dates or times, in every spelling that fits all of it. */
public final class Dates {
  public static final int DAY = 86_400;

  private static final List<String> PATTERNS =
      List.of(
          "uuuu-M-d",
          "uuuu/M/d",
          "uuuu.M.d",
          "uuuuMMdd",
          "d.M.uuuu",
          "d/M/uuuu",
          "M/d/uuuu",
          "d-M-uuuu",
          "M-d-uuuu",
          "d.M.uu",
          "d/M/uu",
          "M/d/uu",
          "d MMM uuuu",
          "d MMMM uuuu",
          "d-MMM-uuuu",
          "d-MMM-uu",
          "MMM d[,] uuuu",
          "MMMM d[,] uuuu",
          "uuuu-M",
          "uuuu/M",
          "uuuuMM",
          "M/uuuu",
          "MMM uuuu",
          "MMMM uuuu",
          "MMM-uuuu",
          "MMM-uu",
          "");

  private Dates() {}

  /** Seconds since 1970, or since midnight, for each reading. */
  public static List<double[]> readings(List<String> cells) {
    return PATTERNS.stream().flatMap(pattern -> read(cells, formatter(pattern)).stream()).toList();
  }

  private static Optional<double[]> read(List<String> cells, DateTimeFormatter format) {
    try {
      return Optional.of(cells.stream().mapToDouble(cell -> seconds(format.parse(cell))).toArray());
    } catch (DateTimeException otherSpelling) {
      return Optional.empty();
    }
  }

  /** ISO text, no finer than the step. */
  public static String format(double seconds, double step) {
    LocalDateTime time = at(seconds);
    if (seconds >= 0 && seconds < DAY && step < DAY) {
      return time.toLocalTime().toString();
    }
    return step >= DAY ? time.toLocalDate().toString() : time.toString();
  }

  static LocalDateTime at(double seconds) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(Math.round(seconds * 1000)), ZoneOffset.UTC);
  }

  private static DateTimeFormatter formatter(String date) {
    var format = new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(date);
    for (String clock : List.of("h:mm[:ss] a", "H:mm[:ss]")) {
      format.optionalStart().appendPattern(date.isEmpty() ? clock : "['T'][ ]" + clock);
      format.appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true).optionalEnd();
    }
    format.appendPattern("[XXX][XX][X][' UTC']");
    if (!date.isEmpty()) {
      format.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
    }
    return format.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  private static double seconds(TemporalAccessor time) {
    if (!time.isSupported(ChronoField.EPOCH_DAY) && !time.isSupported(ChronoField.NANO_OF_DAY)) {
      throw new DateTimeException("neither a date nor a time");
    }
    return field(time, ChronoField.EPOCH_DAY) * DAY
        + field(time, ChronoField.NANO_OF_DAY) / 1e9
        - field(time, ChronoField.OFFSET_SECONDS);
  }

  private static double field(TemporalAccessor time, ChronoField field) {
    return time.isSupported(field) ? (double) time.getLong(field) : 0;
  }
}
