package org.changebound.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.EVENTS;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a column's cells are taken for, and what is said of it. */
class ColumnTest {
  private static CountSeries labelled(String heading, String labels) {
    return Reads.text(heading + ",n\n" + labels.replace(";", ",5\n") + ",7\n");
  }

  @ParameterizedTest
  @CsvSource({
    "uuMMdd, 1440, day",
    "uuMMddHH, 60, hour",
    "HHmm, 10, 10 minutes",
    "uuMMddHHmm, 10, 10 minutes",
    "MMdd, 1440, day",
    "uuuuDDD, 1440, day"
  })
  void packedDigitsAreReadAsTheTimesThatLeaveNoGaps(String form, int minutes, String unit) {
    LocalDateTime start =
        LocalDateTime.of(form.contains("D") ? 2022 : 2023, form.contains("D") ? 12 : 3, 4, 0, 0);
    CountSeries series =
        labelled(
            "when",
            IntStream.range(0, 70)
                .mapToObj(
                    row ->
                        start
                            .plusMinutes((long) row * minutes)
                            .format(DateTimeFormatter.ofPattern(form)))
                .collect(Collectors.joining(";")));
    assertThat(series.data().rows()).isEqualTo(70);
    assertThat(series.rateUnit()).isEqualTo(unit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      13:50-13:55;13:55-14:00;14:00-14:05;14:05-14:10             | 5 minutes
      23:00 - 23:30;23:30 - 00:00;00:00 - 00:30                   | 30 minutes
      2024-01-01/2024-01-07;2024-01-08/2024-01-14                 | week
      2024-01-01 - 10:00;2024-01-01 - 11:00                       | hour
      01:00 BST;01:00 GMT;02:00 GMT                               | hour
      01:00 IST;01:00 GMT;02:00 GMT                               | hour
      2024-03-31 01:00 Europe/Paris;2024-03-31 03:00 Europe/Paris | hour
      """)
  void slotsAndZonesLeaveEvenRows(String labels, String unit) {
    CountSeries series = labelled("when", labels);
    assertThat(series.rateUnit()).isEqualTo(unit);
    assertThat(series.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      when | 01:00 CST;02:00 CST                                     | zone 'CST' in column 'when' stands for several
      when | 01:00 NPT;02:00 NPT                                     | zone 'NPT' in column 'when' is not known
      when | 2024-10-27 02:20;2024-10-27 02:50;2024-10-27 02:10      | steps back on line 4
      week | 202051;202052;202101;202102                             | 2020 has no week 53
      date | 2024年1月1日;2024年1月2日                                 | a form that is not known
      """)
  void whatIsAssumedOfTimesIsSaid(String heading, String labels, String said) {
    assertThat(labelled(heading, labels).warnings()).anyMatch(warning -> warning.contains(said));
  }

  @Test
  void aZoneInDoubtBesideAnotherStops() {
    assertThatThrownBy(() -> labelled("when", "01:00 CST;02:00 JST"))
        .hasMessageContaining("'CST'", "as offsets");
    assertThatThrownBy(
            () -> Reads.text("2024-01-01 10:00:00 FOT a b\n2024-01-01 10:07:00 FOST a b\n"))
        .hasMessageContaining("is not known");
  }

  @Test
  void aMonthsNameAmongNumberedPeriodsIsNamed() {
    assertThat(labelled("when", "2024-01;Feb 2024;2024-03").warnings())
        .singleElement()
        .asString()
        .contains("cannot be read as times");
  }

  @Test
  void aHeadingsUnitRulesOutOtherUnixTimes() {
    String times =
        LongStream.of(0, 31, 40, 77, 79, 200)
            .mapToObj(time -> 1_200_000_000 + time + "\n")
            .collect(Collectors.joining());
    assertThat(Reads.text("time\n" + times).reading()).contains("Unix");
    assertThat(Reads.text("time_us\n" + times).reading()).doesNotContain("Unix");
  }

  @Test
  void daysStartAtMidnightThroughSummerTime() {
    ZonedDateTime start = ZonedDateTime.of(2024, 3, 30, 0, 0, 0, 0, ZoneId.of("Europe/Berlin"));
    String hours =
        IntStream.range(0, 71)
            .mapToObj(hour -> start.plusHours(hour).toOffsetDateTime() + ",1\n")
            .collect(Collectors.joining());
    assertThat(Reads.text(hours, BIN.of("1d")).data().counts()).containsExactly(24, 23, 24);
    CountSeries events = Reads.text(hours, EVENTS.on(), BIN.of("1d"));
    assertThat(events.data().counts()).containsExactly(24, 23, 24);
    assertThat(events.data().exposure()[1]).isCloseTo(23 / 24.0, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      n                   | 1 case;4 cases;0    | the unit 'case
      n                   | 1 req/s;4 req/s;0   | [scale=3600]
      requests_per_minute | 1;4;0               | [scale=60]
      cases per 100k      | 1;4;0               | is in 'per 100k'
      n                   | 1;4;<1              | taken as 0
      n                   | 1;4;<5              | taken as missing
      """)
  void unitsAndHiddenCountsAreNamed(String heading, String cells, String said) {
    CountSeries series = hourly(heading, cells);
    assertThat(series.data().counts()).containsExactly(1, 4, 0);
    assertThat(series.warnings()).anyMatch(warning -> warning.contains(said));
  }

  @ParameterizedTest
  @CsvSource({"950 req;980 req;1.2 K req, K req", "3k;4k;5k, k", "5 ms;7 ms;2 s, s"})
  void aUnitThatChangesTheNumberStops(String cells, String unit) {
    assertThatThrownBy(() -> hourly("n", cells))
        .hasMessageContaining("has the unit '" + unit + "'");
  }

  private static CountSeries hourly(String heading, String cells) {
    return Reads.text(
        ("t," + heading + "\n10:00,%s\n11:00,%s\n12:00,%s\n")
            .formatted((Object[]) cells.split(";")));
  }
}
