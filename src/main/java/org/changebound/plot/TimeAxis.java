package org.changebound.plot;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** An axis of seconds since 1970, with ticks at round dates and times. */
public final class TimeAxis {
  // The room for all labels, with a gap of three between them.
  private static final int CHARACTERS = 112;
  private static final int MOST_TICKS = 12;
  private static final double DAY = 86_400;

  private record Stride(ChronoUnit unit, int size, String pattern) {
    double seconds() {
      return size * (double) unit.getDuration().toMillis() / 1000;
    }
  }

  private static final List<Stride> STRIDES =
      Stream.of(
              strides(ChronoUnit.MILLIS, "HH:mm:ss.SSS", 1, 2, 5, 10, 20, 50, 100, 200, 500),
              strides(ChronoUnit.SECONDS, "HH:mm:ss", 1, 2, 5, 10, 15, 30),
              strides(ChronoUnit.MINUTES, "HH:mm", 1, 2, 5, 10, 15, 30),
              strides(ChronoUnit.HOURS, "HH:mm", 1, 2, 3, 6, 12),
              strides(ChronoUnit.DAYS, "uuuu-MM-dd", 1, 2),
              strides(ChronoUnit.WEEKS, "uuuu-MM-dd", 1, 2),
              strides(ChronoUnit.MONTHS, "uuuu-MM", 1, 2, 3, 6),
              strides(ChronoUnit.YEARS, "uuuu", 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000))
          .flatMap(each -> each)
          .toList();

  private TimeAxis() {}

  /**
   * If it is dated, a tick at midnight shows the date, and the title names a day that no tick does.
   */
  public static Scale between(String title, double least, double most, boolean dated) {
    Stride stride = STRIDES.get(STRIDES.size() - 1);
    for (Stride each : STRIDES) {
      int label = Math.max(each.pattern.length(), each.seconds() < DAY ? 8 : 0) + 3;
      if ((most - least) / each.seconds() < Math.min(MOST_TICKS, CHARACTERS / label)) {
        stride = each;
        break;
      }
    }
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
            dated || stride.seconds() < DAY ? stride.pattern : "HH:mm", Locale.ROOT);
    List<Scale.Tick> ticks = new ArrayList<>();
    boolean showsDay = stride.seconds() >= DAY;
    for (LocalDateTime time = roundedDown(timeAt(least), stride);
        seconds(time) <= most;
        time = time.plus(stride.size, stride.unit)) {
      boolean asDate =
          dated && stride.seconds() < DAY && time.equals(time.truncatedTo(ChronoUnit.DAYS));
      if (seconds(time) >= least) {
        ticks.add(
            new Scale.Tick(
                seconds(time), asDate ? time.toLocalDate().toString() : format.format(time)));
        showsDay |= asDate;
      }
    }
    // The margin leaves room for half of a label at the very end.
    String day = dated && !showsDay ? ", on " + timeAt(least).toLocalDate() : "";
    return new Scale(title + day, least, most + (most - least) / 50, false, ticks);
  }

  private static Stream<Stride> strides(ChronoUnit unit, String pattern, int... sizes) {
    return Arrays.stream(sizes).mapToObj(size -> new Stride(unit, size, pattern));
  }

  private static LocalDateTime roundedDown(LocalDateTime time, Stride stride) {
    LocalDate day = time.toLocalDate();
    return switch (stride.unit) {
      case YEARS ->
          LocalDate.of(Math.floorDiv(day.getYear(), stride.size) * stride.size, 1, 1)
              .atStartOfDay();
      case MONTHS ->
          day.withDayOfMonth(1).minusMonths((day.getMonthValue() - 1) % stride.size).atStartOfDay();
      case WEEKS -> day.with(DayOfWeek.MONDAY).atStartOfDay();
      default -> timeAt(Math.floor(seconds(time) / stride.seconds()) * stride.seconds());
    };
  }

  private static LocalDateTime timeAt(double seconds) {
    return LocalDateTime.ofEpochSecond(0, 0, ZoneOffset.UTC)
        .plus(Math.round(seconds * 1000), ChronoUnit.MILLIS);
  }

  private static double seconds(LocalDateTime time) {
    return (double) time.toInstant(ZoneOffset.UTC).toEpochMilli() / 1000;
  }
}
