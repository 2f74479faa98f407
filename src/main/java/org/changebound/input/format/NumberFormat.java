package org.changebound.input.format;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import org.changebound.input.time.Times;
import org.jspecify.annotations.Nullable;

/** What a workbook's number stands for, by the format that it is shown in (ECMA-376, 18.8.30). */
enum NumberFormat {
  NUMBER,
  DATE,
  DATE_TIME,
  /** A time of day; or a date with one, if the number is large. */
  TIME,
  /** Hours that run on past 24. */
  ELAPSED;

  private static final long MILLIS_PER_DAY = 1000L * Times.DAY;
  // A serial number past this is a date, since no duration in a sheet runs to so many days.
  private static final int FIRST_LIKELY_DAY = 3650;
  private static final int FIRST_DAY = -693_593;
  private static final int LAST_DAY = 2_958_465;

  /** The code is null for the built-in formats, which a file does not spell out. */
  static NumberFormat of(String id, @Nullable String code) {
    if (code == null) {
      // From 27 on, but for 45 to 47, they are East Asian dates and times; from 71 on, Thai.
      return id.matches("1[4-7]|2[7-9]|3[016]|5[0-478]|7[1-4]|81")
          ? DATE
          : id.matches("22|77")
              ? DATE_TIME
              : id.matches("46|79")
                  ? ELAPSED
                  : id.matches("1[89]|2[01]|3[2-5]|4[57]|5[56]|7[568]|80") ? TIME : NUMBER;
    }
    String bare =
        code.toLowerCase(Locale.ROOT)
            .replaceAll("\"[^\"]*\"|[\\\\_*].|general|\\[(?!h+]|m+]|s+])[^]]*]", "");
    if (bare.contains("[")) {
      return ELAPSED;
    }
    boolean clock = bare.contains("h") || bare.contains("s");
    if (bare.contains("d") || bare.contains("y") || (bare.contains("m") && !clock)) {
      return clock ? DATE_TIME : DATE;
    }
    return clock ? TIME : NUMBER;
  }

  boolean hasDate() {
    return this == DATE || this == DATE_TIME;
  }

  /**
   * A time's number, in the ISO form. Empty for a plain number, or one that is no date.
   *
   * @param before1900 whether the sheet has negative dates, so that a 0 is no time of day
   */
  Optional<String> spell(double days, LocalDate dayZero, boolean before1900) {
    boolean early = before1900 && hasDate();
    if (this == NUMBER || !(days >= (early ? FIRST_DAY : 0) && days <= LAST_DAY)) {
      return Optional.empty();
    }
    long millis = Math.round(days * MILLIS_PER_DAY);
    if (this == ELAPSED || (days < 1 && !early) || (this == TIME && days < FIRST_LIKELY_DAY)) {
      long hours = millis / 3_600_000;
      String clock = LocalTime.ofNanoOfDay(millis % 3_600_000 * 1_000_000).toString().substring(2);
      return Optional.of(
          (hours < 10 ? "0" : "")
              + hours
              + clock
              + (hours > 99 && clock.length() == 3 ? ":00" : ""));
    }
    LocalDateTime time = dayZero.atStartOfDay().plus(millis, ChronoUnit.MILLIS);
    return Optional.of(
        this == DATE && time.toLocalTime().equals(LocalTime.MIDNIGHT)
            ? time.toLocalDate().toString()
            : time.toString().replace('T', ' '));
  }
}
