package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.changebound.cli.Outcome;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One synthetic file for each kind of fault that real files showed. */
class UsersFilesTest {
  static final Path INPUTS = Path.of("src/test/resources/inputs");

  static Outcome segment(String file, String flags) {
    return Outcome.of("segment", INPUTS.resolve(file), (flags + " --json").strip());
  }

  static double[] rates(JsonNode answer) {
    return answer
        .get("segments")
        .valueStream()
        .mapToDouble(segment -> segment.get("rate").asDouble())
        .toArray();
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
      log_id_iso.csv            | ''       | 2023-03-01 08:29:51
      git_dates.txt             | ''       | 2023-03-01 08:29:51 +0100
      log_id_ctime.csv          | --events | Wed Mar 01 08:29:51 2023
      catalogue.csv             | ''       | 2023-03-01T08:29:51Z
      log_space.log             | ''       | 2023-03-01 08:29:51
      log_space.log             | --where level=error | 2023-03-01 08:29:51
      log_date_time_columns.csv | ''       | 2023-03-01 08:29:51
      zone_offset.txt           | ''       | 2023-03-01T08:29:51-08:00
      zone_offset.txt           | --bin 5m | 2023-03-01T08:30-08:00
      access.log                | ''       | 01/Mar/2023:08:29:51 +0100
      month_name_events.txt     | ''       | 1 Mar 2023 08:29:51
      title_blank_header.csv    | ''       | 2023-03-01 08:29:51
      epoch_seconds.txt         | ''       | 1700001791
      epoch_seconds.txt         | --events --bin 1m | 1700001780
      photon_time_channel.csv   | ''       | 1791.9005
      spike_ticks.txt           | ''       | 1791900
      photon_gaps.txt           | --waits  | 1782423
      """)
  void theSameEventsRiseFourfoldAtHalfPast(String file, String flags, String firstAfter)
      throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(answer.get("changes")).hasSize(1);
    assertThat(answer.at("/changes/0/nextLabel").asText()).isEqualTo(firstAfter);
    assertThat(rates(answer)[1] / rates(answer)[0]).isBetween(3.8, 4.8);
    assertThat(answer.get("warnings")).isEmpty();
    if (answer.get("rateUnit").asText().equals("minute")) {
      assertThat(rates(answer)).containsExactly(new double[] {1, 4}, within(0.15));
    }
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      newest_first.csv        | ''                 | 2023-01-22
      yearweek_compact.csv    | ''                 | 202401
      year_week_columns.csv   | ''                 | 2024-W09
      rate_error.csv          | ''                 | 200
      qdp.qdp                 | ''                 | 205
      grafana_increase.csv    | --scale 0.75 --round | 2023-03-01 08:20:00
      negative_correction.csv | --negative missing | 2023-01-22
      lightcurve.fits         | ''                 | 20
      counts.xlsx             | ''                 | 21
      dated.xlsx              | ''                 | 2023-01-22
      two_sheets.xlsx         | --sheet data       | 2023-01-22
      counts.csv.gz           | ''                 | 2023-01-22
      lines.jsonl             | ''                 | 2023-01-22
      pandas_to_json.json     | ''                 | 2023-01-22
      prometheus_range.json   | ''                 | 1700001200
      nested_series.json      | ''                 | 20
      """)
  void theSameCountsChangeAfterRowTwenty(String file, String flags, String firstAfter)
      throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(answer.get("changes").findValuesAsText("lastRow")).containsExactly("20");
    assertThat(answer.at("/changes/0/nextLabel").asText()).isEqualTo(firstAfter);
    assertThat(answer.get("rows").asInt()).isEqualTo(40);
    assertThat(rates(answer)).containsExactly(new double[] {3.85, 14.3}, within(0.2));
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      cumulative_one_correction.csv | --cumulative                 | 11.3 | falls in 1 row
      counter_reset.csv             | --cumulative                 | 11.3 | starts again in 1 row
      clock_past_midnight.txt       | ''                           | 1.66 | from 23:00:23 to 00:59:40
      iso_dates_early_in_month.txt  | ''                           | 1.47 | per day
      two_digit_years.txt           | --bin 1y                     | 20.3 | in bins of 1y
      dates_only_flat.txt           | --bin 1y                     | 3652 | in one bin
      dates_only_flat.txt           | --bin 1mo                    | 304  | per month
      gti_gap.txt                   | --unobserved 100..160        | 1    | 200 events
      gti_gap.txt                   | --observed 0..100,160..260 --bin 10 | 10 | 200 events
      good_times.fits               | ''                           | 2    | per second
      good_times.fits               | --where PI=40001             | 1    | per second
      fractional_exposure.fits      | ''                           | 3    | (1 missing)
      """)
  void aFlatSeriesHasNoChange(String file, String flags, double rate, String said)
      throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(rates(answer)).hasSize(1);
    assertThat(rates(answer)[0]).isCloseTo(rate, withinPercentage(6));
    assertThat(answer.toString()).contains(said);
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      long_isoweek.csv              | ''       | --by region
      cumulative_one_correction.csv | ''       | --cumulative
      counter_reset.csv             | ''       | --cumulative
      photon_gaps.txt               | --events | --waits
      photon_gaps.txt               | ''       | --waits
      grafana_increase.csv          | ''       | --round
      negative_correction.csv       | ''       | --negative missing
      """)
  void aDoubtStopsWithCommandsThatWork(String file, String flags, String offered) {
    Outcome stop = segment(file, flags);
    stop.failed(2, offered);
    assertThat(stop.err().lines().filter(line -> line.startsWith("  changebound ")))
        .isNotEmpty()
        .allSatisfy(line -> Outcome.of(line.substring("  changebound ".length())).succeeded());
  }

  @Test
  void groupsAreTakenApartAloneOrSummed() throws IOException {
    List<JsonNode> each = new ArrayList<>();
    for (String line :
        segment("long_isoweek.csv", "--by region").succeeded().out().lines().toList()) {
      each.add(Json.MAPPER.readTree(line));
    }
    assertThat(each)
        .extracting(answer -> answer.get("group").asText())
        .containsExactly("north", "east", "south");
    assertThat(segment("long_isoweek.csv", "--where region=east").json().get("segments"))
        .isEqualTo(each.get(1).get("segments"));
    assertThat(total(segment("long_isoweek.csv", "--sum").json()))
        .isCloseTo(each.stream().mapToDouble(UsersFilesTest::total).sum(), within(1e-9));
    segment("long_isoweek.csv", "--where region=nort").failed(2, "Did you mean 'north'?");
    segment("two_sheets.xlsx", "").failed(2, "--sheet data", "--sheet old");
  }

  private static double total(JsonNode answer) {
    return answer
        .get("segments")
        .valueStream()
        .mapToDouble(
            each ->
                each.get("rate").asDouble()
                    * (each.get("lastRow").asInt() - each.get("firstRow").asInt() + 1))
        .sum();
  }

  @Test
  void rowsAreSortedAndSkippedPeriodsAreMissingOrZero() throws IOException {
    JsonNode unsorted = segment("unsorted_times.csv", "").json();
    assertThat(unsorted.at("/changes/0/nextLabel").asDouble()).isCloseTo(3, within(0.05));
    assertThat(rates(unsorted)).containsExactly(new double[] {2.8, 12.5}, within(0.1));
    assertThat(segment("isoweek_gap.csv", "").json().get("missingRows").asInt()).isEqualTo(10);
    JsonNode zeros = segment("zero_days_omitted.csv", "--skipped zero").json();
    assertThat(zeros.at("/changes/0/lastRow").asInt()).isCloseTo(100, within(4));
    assertThat(rates(zeros)).containsExactly(new double[] {0.15, 1.2}, within(0.08));
  }

  @Test
  void eventsAreResolvedAsFinelyAsTheyWereTimed() throws IOException {
    JsonNode days = segment("dates_only_autobin.txt", "").json();
    assertThat(days.get("changes").findValuesAsText("lastLabel")).containsExactly("2023-01-16");
    assertThat(rates(days)).containsExactly(new double[] {4, 10.5}, within(0.2));
    segment("dates_only_autobin.txt", "--bin 6h").failed(2, "finer than the times");
    assertThat(
            segment("flash.txt", "")
                .json()
                .get("changes")
                .valueStream()
                .mapToDouble(change -> change.get("lastLabel").asDouble())
                .toArray())
        .containsExactly(new double[] {617.30, 617.32}, within(0.005));
  }

  @Test
  void ratesAreThoseOfTheirRowsAndARollingWindowIsNamed() throws IOException {
    assertThat(rates(segment("rate_table_mismatch.txt", "").json()))
        .containsExactly(5, 12, 5, 60, 5, 12.25, 5);
    assertThat(rates(segment("short_burst_shrunk.txt", "").json())[1]).isEqualTo(60);
    assertThat(Outcome.of("segment", INPUTS.resolve("rolling_window.csv")).succeeded().out())
        .startsWith("Read ")
        .containsSubsequence(
            "column 'cpm'",
            "Warning: Neighbouring rows are too alike",
            "rolling window",
            "95% interval");
  }
}
