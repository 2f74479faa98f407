package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.base.Setting.DATE_ORDER;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One series, written in every spelling and order, gets one answer. */
class TimeSpellingsSlowTest {
  private static final List<String> DAYS =
      List.of(
          "uuuu-MM-dd",
          "uuuu/M/d",
          "uuuuMMdd",
          "dd.MM.uuuu",
          "d/M/uuuu",
          "M/d/uuuu",
          "MM/dd/uu",
          "dd-MMM-uu",
          "d MMMM uuuu",
          "'\"'MMM d, uuuu'\"'",
          "'\"'EEEE, MMMM d, uuuu'\"'",
          "YYYY-'W'ww-e",
          "uuuu,M,d",
          "uuuu,MMM,dd");
  private static final List<String> MOMENTS =
      List.of(
          "uuuu-MM-dd'T'HH:mm:ss",
          "uuuu-MM-dd HH:mm:ss.SSS",
          "uuuu-MM-dd'T'HH:mm:ssxxx",
          "uuuu-MM-dd HH:mm:ss xx",
          "uuuuMMdd'T'HHmmss",
          "uuuuMMddHHmmss",
          "M/d/uuuu h:mm:ss a",
          "dd.MM.uu HH:mm:ss",
          "'['dd/MMM/uuuu:HH:mm:ss xx']'",
          "EEE MMM ppd HH:mm:ss uuuu",
          "'\"'EEE, d MMM uuuu HH:mm:ss xx'\"'",
          "uuuu-MM-dd,HH:mm:ss",
          "uuuu,M,d,H,m,s");
  private static final Map<Integer, String> HEADERS =
      Map.of(
          0, "when", 1, "date,time", 2, "year,month,day", 5, "year,month,day,hour,minute,second");

  @Property(tries = 15, seed = "1")
  void dailyCounts(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    ZonedDateTime start = start(random);
    List<ZonedDateTime> days =
        IntStream.range(0, 80).filter(day -> day != 17).mapToObj(start::plusDays).toList();
    long[] counts = random.longs(80, 0, 30).toArray();
    counts[17] = 0;
    for (String pattern : DAYS) {
      List<String> lines =
          IntStream.range(0, 79)
              .mapToObj(i -> format(pattern, days.get(i)) + "," + counts[i < 17 ? i : i + 1])
              .toList();
      for (List<String> order : orders(lines, seed)) {
        Observations data = read(header(pattern) + ",n", order);
        assertThat(data.counts()).as(pattern).isEqualTo(counts);
        assertThat(data.missingRows()).as(pattern).isEqualTo(1);
      }
    }
  }

  @Property(tries = 15, seed = "2")
  void eventTimes(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    ZonedDateTime start = start(random);
    List<ZonedDateTime> events =
        random.longs(120, 0, 40 * 86_400).sorted().mapToObj(start::plusSeconds).toList();
    double[] expected =
        read("when", events.stream().map(event -> Long.toString(event.toEpochSecond())).toList())
            .exposure();
    assertThat(Arrays.stream(expected).sum()).isBetween(35.0, 42.0);
    assertThat(
            read("when", events.stream().map(event -> event.toEpochSecond() + "000").toList())
                .exposure())
        .containsExactly(expected, within(1e-9));
    for (String pattern : MOMENTS) {
      // Where the zone is written, each event gets another.
      List<String> lines =
          events.stream()
              .map(
                  event ->
                      format(
                          pattern,
                          pattern.contains("x")
                              ? event.withZoneSameInstant(
                                  ZoneOffset.ofTotalSeconds(1800 * random.nextInt(-20, 20)))
                              : event))
              .toList();
      for (List<String> order : orders(lines, seed)) {
        assertThat(read(header(pattern), order).exposure())
            .as(pattern)
            .containsExactly(expected, within(1e-9));
      }
    }
  }

  @Property(tries = 10, seed = "3")
  void clocksAndDaysWithoutAYearGoRound(@ForAll long seed) {
    ZonedDateTime start = ZonedDateTime.of(2022, 12, 31, 20, 0, 0, 0, ZoneOffset.UTC);
    List<ZonedDateTime> events =
        new SplittableRandom(seed)
            .longs(200, 0, 2 * 86_400)
            .sorted()
            .mapToObj(start::plusSeconds)
            .toList();
    double[] expected =
        read("when", events.stream().map(ZonedDateTime::toString).toList()).exposure();
    for (String pattern :
        List.of("HH:mm:ss", "h:mm:ss a", "MMM ppd HH:mm:ss 'host cron[12]: ran, at last'")) {
      for (List<String> order :
          orders(events.stream().map(event -> format(pattern, event)).toList(), seed)
              .subList(0, 2)) {
        assertThat(read("", order).exposure()).as(pattern).containsExactly(expected, within(1e-9));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2019-W52 2020-W01 2020-W03 | 2020-W02
      2020W52 2020W53 2021W02    | 2021-W01
      2014-W52 2014-W53 2015-W02 | 2015-W01
      2023-Q3 2023-Q4 2024-Q2    | 2024-01
      Nov-23 Dec-23 Feb-24       | 2024-01
      11/2023 12/2023 2/2024     | 2024-01
      30.12.99 31.12.99 02.01.00 | 2000-01-01
      22:00 23:00 01:00          | 00:00
      """)
  void oneSkippedPeriodIsFound(String labels, String skipped) {
    CountSeries series = Reads.text("when,n\n" + labels.replace(" ", ",5\n") + ",7");
    assertThat(series.data().exposure()).containsExactly(1, 1, 0, 1);
    assertThat(series.label(3)).isEqualTo(skipped);
  }

  @Test
  void dayOrMonthFirstIsNeverGuessed() {
    String text = "01/03/2023\n02/03/2023\n02/03/2023\n05/03/2023\n06/03/2023\n09/03/2023";
    assertThatThrownBy(() -> Reads.text(text)).hasMessageContaining("[date-order=dmy]");
    assertThat(Reads.text(text, DATE_ORDER.of("dmy")).data().counts())
        .containsExactly(1, 2, 0, 0, 1, 1, 0, 0, 1);
  }

  private static ZonedDateTime start(SplittableRandom random) {
    return LocalDate.of(2001, 1, 1).plusDays(random.nextInt(9000)).atStartOfDay(ZoneOffset.UTC);
  }

  private static String format(String pattern, ZonedDateTime time) {
    return DateTimeFormatter.ofPattern(pattern, pattern.contains("W") ? Locale.GERMANY : Locale.US)
        .format(time);
  }

  private static String header(String pattern) {
    return HEADERS.get(
        pattern.contains("\"") ? 0 : (int) pattern.chars().filter(c -> c == ',').count());
  }

  private static List<List<String>> orders(List<String> lines, long seed) {
    List<String> reversed = new ArrayList<>(lines);
    Collections.reverse(reversed);
    List<String> shuffled = new ArrayList<>(lines);
    Collections.shuffle(shuffled, new Random(seed));
    return List.of(lines, reversed, shuffled);
  }

  private static Observations read(String header, List<String> lines) {
    return Reads.text(header + "\n" + String.join("\n", lines)).data();
  }
}
