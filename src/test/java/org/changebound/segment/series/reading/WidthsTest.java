package org.changebound.segment.series.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.LABELS;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.TIME_FORMAT;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that give their start and their end. The rate is 20 throughout, so nothing changes. */
class WidthsTest {
  private static final LocalDateTime FIRST = LocalDateTime.of(2023, 1, 2, 0, 0);
  private static final IntFunction<String> DAYS = spelled("uuuu-MM-dd", ChronoUnit.DAYS);
  private static final int[] WIDTHS = IntStream.range(0, 50).map(row -> row < 30 ? 1 : 7).toArray();
  private static final double[] EXPOSURES = Arrays.stream(WIDTHS).asDoubleStream().toArray();

  private static IntFunction<String> spelled(String pattern, ChronoUnit unit) {
    return at -> DateTimeFormatter.ofPattern(pattern, Locale.UK).format(FIRST.plus(at, unit));
  }

  private static List<String> rows(
      int[] widths, IntFunction<String> start, IntFunction<String> end) {
    List<String> rows = new ArrayList<>();
    int at = 0;
    for (int width : widths) {
      rows.add(start.apply(at) + "," + end.apply(at + width) + "," + (20 * width + at * 7 % 5 - 2));
      at += width;
    }
    return rows;
  }

  private static String table(String header, List<String> rows) {
    return header + "\n" + String.join("\n", rows) + "\n";
  }

  private static void assertExposed(CountSeries series, String unit) {
    assertThat(series.data().exposure()).containsExactly(EXPOSURES, within(1e-6));
    assertThat(series.rateUnit()).isEqualTo(unit);
    assertThat(series.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "uuuu-MM-dd, DAYS, DAYS, day",
    "uuuuMMdd, DAYS, DAYS, day",
    "M/d/uuuu, DAYS, DAYS, day",
    "d MMM uuuu, DAYS, DAYS, day",
    "uuuu-MM-dd HH:mm:ss, DAYS, DAYS, day",
    "uuuu-MM-dd HH:mm:ss, DAYS, SECONDS, day",
    "uuuu-MM-dd HH:mm:ss.SSS, DAYS, MILLIS, day",
    "uuuu-MM-dd HH:mm, HOURS, MINUTES, hour",
    "HH:mm, MINUTES, MINUTES, minute",
    "YYYY-'W'ww, WEEKS, WEEKS, week"
  })
  void datedEndsMayBeIncludedOrNot(String pattern, ChronoUnit step, ChronoUnit tick, String unit) {
    IntFunction<String> edge = spelled(pattern, step);
    IntFunction<String> last =
        at ->
            DateTimeFormatter.ofPattern(pattern, Locale.UK)
                .format(FIRST.plus(at, step).minus(1, tick));
    for (String header : List.of("start,end,count", "a,b,c")) {
      assertExposed(Reads.text(table(header, rows(WIDTHS, edge, edge))), unit);
      assertExposed(Reads.text(table(header, rows(WIDTHS, edge, last))), unit);
    }
  }

  @Test
  void aLastMonthIsIncludedWhole() {
    IntFunction<String> month = spelled("uuuu-MM", ChronoUnit.MONTHS);
    CountSeries series =
        Reads.text(table("from,to,cases", rows(WIDTHS, month, at -> month.apply(at - 1))));
    assertThat(series.rateUnit()).isEqualTo("month");
    assertThat(series.data().exposure()[1] / series.data().exposure()[0])
        .isCloseTo(28.0 / 31, within(1e-12));
    assertThat(series.data().totalExposure()).isCloseTo(170, within(0.1));
  }

  @Test
  void aLastNumberMayBeIncluded() {
    assertExposed(
        Reads.text(table("a,b,c", rows(WIDTHS, String::valueOf, at -> String.valueOf(at - 1)))),
        "unit of exposure");
  }

  @Test
  void theOrderOfRowsDoesNotMatter() {
    List<String> numbered = rows(WIDTHS, String::valueOf, String::valueOf);
    Collections.reverse(numbered);
    assertExposed(Reads.text(table("a,b,c", numbered)), "unit of exposure");
    List<String> dated = rows(WIDTHS, DAYS, DAYS);
    Collections.shuffle(dated, new Random(1));
    assertExposed(Reads.text(table("start,end,count", dated)), "day");
  }

  @Test
  void optionsOnTheTimesKeepTheWidths() {
    String text = table("start,end,count", rows(WIDTHS, DAYS, DAYS));
    assertExposed(Reads.text(text, LABELS.of("start")), "day");
    assertExposed(Reads.text(text, LABELS.of("end")), "day");
    assertExposed(Reads.text(text.replace('-', '_'), TIME_FORMAT.of("%Y_%m_%d")), "day");
  }

  @Test
  void aShortLastWeekIsNoDrop() {
    int[] widths = IntStream.range(0, 20).map(row -> row < 19 ? 7 : 5).toArray();
    CountSeries series = Reads.text(table("start,end,count", rows(widths, DAYS, DAYS)));
    assertThat(series.rateUnit()).isEqualTo("week");
    assertThat(series.data().exposure()).startsWith(1).endsWith(5.0 / 7);
  }

  @Test
  void sparseCountsAreBelievedUnlessTheyAreClearlyMeans() {
    assertExposed(Reads.text(table("start,end,cases", level(1))), "day");
    assertThat(Reads.text(table("start,end,cases", level(20))).warnings())
        .anyMatch(warning -> warning.contains("do not grow"));
    assertThat(Reads.text(table("start,end,mean cases", level(1))).warnings())
        .anyMatch(warning -> warning.contains("do not grow"));
  }

  /** Rows whose values take no notice of their width. */
  private static List<String> level(int value) {
    List<String> rows = rows(WIDTHS, DAYS, DAYS);
    return IntStream.range(0, rows.size())
        .mapToObj(
            row ->
                rows.get(row)
                    .replaceFirst("\\d+$", String.valueOf(row == 0 ? 0 : value + row % 3 / 2)))
        .toList();
  }

  @Test
  void monthsStayEqualPeriods() {
    IntFunction<String> month = spelled("uuuu-MM-01", ChronoUnit.MONTHS);
    int[] widths = IntStream.generate(() -> 1).limit(24).toArray();
    CountSeries series = Reads.text(table("start,end,count", rows(widths, month, month)));
    assertThat(series.data().exposure()).containsOnly(1);
    assertThat(series.warnings()).isEmpty();
  }

  @Test
  void widthsThatCannotBeKnownAreNamed() {
    List<String> visits =
        IntStream.range(0, 40)
            .mapToObj(
                week ->
                    String.join(
                        ",",
                        DAYS.apply(7 * week),
                        DAYS.apply(7 * week + (week < 20 ? 0 : 3)),
                        String.valueOf((week < 20 ? 20 : 80) + week * 7 % 5)))
            .toList();
    List<String> open = rows(WIDTHS, DAYS, at -> at == 170 ? "" : DAYS.apply(at));
    for (List<String> rows : List.of(visits, open)) {
      assertThat(Reads.text(table("start,end,count", rows)).warnings())
          .anyMatch(warning -> warning.contains("a change of width reads as a change"));
    }
  }

  @Test
  void summedGroupsShareTheirTime() {
    CountSeries one = Reads.text(table("start,end,count", rows(WIDTHS, DAYS, DAYS)));
    CountSeries both = Reads.text(regions(WIDTHS, WIDTHS), SUM.on());
    assertExposed(both, "day");
    assertThat(both.data().counts()[49]).isEqualTo(2 * one.data().counts()[49]);
  }

  @Test
  void groupsOfUnlikeWidthsAreNotSummed() {
    int[] weeks = IntStream.generate(() -> 7).limit(24).toArray();
    assertThatThrownBy(() -> Reads.text(regions(WIDTHS, weeks), SUM.on()))
        .hasMessageContainingAll("end together", "2023-01-02", "[by]");
  }

  private static String regions(int[] north, int[] south) {
    List<String> rows = new ArrayList<>();
    rows(north, DAYS, DAYS).forEach(row -> rows.add("north," + row));
    rows(south, DAYS, DAYS).forEach(row -> rows.add("south," + row));
    return table("region,start,end,count", rows);
  }

  @Test
  void columnsThatOnlyLookLikeEdgesAreLeftAlone() {
    assertPlainDays(
        "date,from London,to London,cases", day -> (17 + day % 7) + "," + (35 + day % 11));
    assertPlainDays("date,reported,cases", day -> DAYS.apply(day + (day % 9 == 4 ? 3 : 1)));
  }

  private static void assertPlainDays(String header, IntFunction<String> middle) {
    List<String> rows =
        IntStream.range(0, 60)
            .mapToObj(day -> DAYS.apply(day) + "," + middle.apply(day) + "," + day * 7 % 4)
            .toList();
    CountSeries series = Reads.text(table(header, rows), COLUMN.of("cases"));
    assertThat(series.data().exposure()).containsOnly(1);
    assertThat(series.warnings()).isEmpty();
  }

  @Test
  void spellsWithTheirDurationStayEvents() {
    int[] widths =
        new Random(2).doubles(80).mapToInt(u -> 1 - (int) (5000 * Math.log(u))).toArray();
    IntFunction<String> time = spelled("uuuu-MM-dd HH:mm:ss", ChronoUnit.SECONDS);
    assertThatThrownBy(() -> Reads.text(table("start,end,duration", rows(widths, time, time))))
        .hasMessageContaining("could hold the event times: 'start', 'end'");
  }
}
