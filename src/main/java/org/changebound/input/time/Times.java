package org.changebound.input.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.changebound.input.table.NumberStyle;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A column of times as positions on a line, NaN where missing.
 *
 * @param positions seconds since 1970 in UTC, or since midnight, or the file's own plain numbers
 * @param unixScale what a second is in the file's numbers, for Unix times
 * @param weeks the calendar of times that are numbered by the week
 * @param warnings what was assumed in reading them
 */
public record Times(
    double[] positions,
    Spelling spelling,
    double unixScale,
    Offsets offsets,
    @Nullable Weeks weeks,
    List<String> warnings) {
  public static final int DAY = 86_400;
  public static final double YEAR = 365.2425 * DAY;

  /** How the times are written; from MONTH on, by the finest part that they name. */
  public enum Spelling {
    NUMBER,
    UNIX,
    CLOCK,
    MONTH,
    WEEK,
    DATE,
    DATE_TIME
  }

  public static Times plain(double[] positions) {
    return new Times(positions, Spelling.NUMBER, 1, Offsets.fixed(Double.NaN), null, List.of());
  }

  /** Whether the positions are seconds. */
  public boolean isCalendar() {
    return spelling != Spelling.NUMBER;
  }

  /** Whether each time stands for a whole day or more. */
  public boolean namesDays() {
    return spelling == Spelling.MONTH || spelling == Spelling.WEEK || spelling == Spelling.DATE;
  }

  /** The offset from UTC of the file's first time, for a clock that must run evenly. */
  public double localShift() {
    return Double.isNaN(offsets.first()) ? 0 : offsets.first();
  }

  /** Seconds since 1970 on the file's clock, with its summer time. */
  public double onWall(double position) {
    return position + offsets.at(position);
  }

  public double fromWall(double seconds) {
    return offsets.positionOf(seconds);
  }

  public LocalDateTime local(double position) {
    return LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC)
        .plus(Math.round(onWall(position) * 1e6), ChronoUnit.MICROS);
  }

  /** The months since the year 0, in the file's own zone. */
  public long monthOf(double position) {
    LocalDateTime time = local(position);
    return time.getYear() * 12L + time.getMonthValue() - 1;
  }

  public double startOfMonth(long month) {
    return fromWall((double) LocalDate.of(0, 1, 1).plusMonths(month).toEpochDay() * DAY);
  }

  /** A label for a time that the file does not spell, no finer than the step between labels. */
  public String spell(double position, double step) {
    if (spelling == Spelling.NUMBER || spelling == Spelling.UNIX) {
      return Text.plain(position * unixScale);
    }
    LocalDateTime time = local(position);
    String zone =
        Double.isNaN(offsets.first())
            ? ""
            : ZoneOffset.ofTotalSeconds((int) offsets.at(position)).toString();
    if (spelling == Spelling.CLOCK) {
      return time.toLocalTime() + zone;
    }
    if (weeks != null && spelling == Spelling.WEEK && step < 28 * DAY) {
      return weeks.spell(time.toLocalDate().toEpochDay());
    }
    if (step >= DAY && time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      boolean month = step >= 28 * DAY && time.getDayOfMonth() == 1;
      return month
          ? time.toLocalDate()
              .toString()
              .substring(0, step >= 365 * DAY && time.getMonthValue() == 1 ? 4 : 7)
          : time.toLocalDate().toString();
    }
    return time + zone;
  }

  /**
   * A time that the user typed: in ISO form, or as the file's own numbers. Empty if it is neither.
   */
  public OptionalDouble parse(String text) {
    if (!Double.isNaN(NumberStyle.plain(text))) {
      return spelling == Spelling.NUMBER || spelling == Spelling.UNIX
          ? OptionalDouble.of(Double.parseDouble(text) / unixScale)
          : OptionalDouble.empty();
    }
    TimestampParts stamp =
        TimestampParts.parse(text)
            .filter(each -> isCalendar() && (each.parts() == 0) == (spelling == Spelling.CLOCK))
            .orElse(null);
    if (stamp == null
        || (stamp.parts() > 0 && (stamp.numbers().length != 3 || stamp.widths()[0] != 4))) {
      return OptionalDouble.empty();
    }
    int[] date = stamp.numbers();
    double day = stamp.parts() == 0 ? 0 : TimeReader.dayOf(date[0], date[1], date[2]);
    double written = day * DAY + (stamp.hasClock() ? stamp.clock() : 0);
    double offset = stamp.offset();
    if (Double.isNaN(offset) && !stamp.zone().isEmpty()) {
      offset = ZoneNames.usualOffset(stamp.zone());
      written = Double.isNaN(offset) ? Double.NaN : written;
    }
    double position = Double.isNaN(offset) ? fromWall(written) : written - offset;
    // A time of day before the file's first one belongs to the next day.
    boolean nextDay =
        spelling == Spelling.CLOCK
            && position < Arrays.stream(positions).filter(Double::isFinite).min().orElse(0)
            && position + DAY <= Arrays.stream(positions).filter(Double::isFinite).max().orElse(0);
    return Double.isNaN(position)
        ? OptionalDouble.empty()
        : OptionalDouble.of(position + (nextDay ? DAY : 0));
  }
}
