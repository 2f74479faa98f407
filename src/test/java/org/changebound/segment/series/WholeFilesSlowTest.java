package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.changebound.segment.series.UsersFilesTest.INPUTS;
import static org.changebound.segment.series.UsersFilesTest.rates;
import static org.changebound.segment.series.UsersFilesTest.segment;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.changebound.Changebound;
import org.changebound.base.InputException;
import org.changebound.cli.Outcome;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that were misread or refused. Each stands for a kind, and comes with its right answer. */
class WholeFilesSlowTest {
  private static List<Integer> lastRows(JsonNode answer) {
    return answer.get("changes").valueStream().map(each -> each.get("lastRow").asInt()).toList();
  }

  private static List<JsonNode> each(Outcome outcome) throws IOException {
    return Json.MAPPER
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(outcome.succeeded().out())
        .readAll();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      slots.csv            | 5 minutes | 05:00-05:05
      xw_1904.xlsx         | day       | 2024-01-01
      op_iso.xlsx          | day       | 2024-01-01
      rfc_semi.csv         | day       | 2024-01-01
      pd_col0.json         | row       | 0
      name_NET_COUNTS.fits | second    | 0.5
      dt_u8.fits           | row       | 0.5
      tz.fits              | second    | 500000000.5
      """)
  void theStepIsFound(String file, String unit, String firstLabel) throws IOException {
    JsonNode answer = segment(file, "").json();
    assertThat(lastRows(answer)).containsExactly(60);
    assertThat(rates(answer))
        .containsExactly(new double[] {1222 / 60.0, 1571 / 40.0}, within(1e-9));
    assertThat(answer.get("rateUnit").asText()).isEqualTo(unit);
    assertThat(answer.get("reading").asText()).contains("100 rows from " + firstLabel + " to ");
    assertThat(answer.get("warnings")).isEmpty();
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rfc_hash.csv       | ''                 | 0.84 | hour   | 600 events
      mmwr.csv           | ''                 | 50.7 | week   | 104 rows from
      log_bst.log.gz     | ''                 | 5    | minute | 2,400 events
      pr_reset.json      | --sum --cumulative | 1013 | minute | starts again in 1 row
      bands_fracexp.fits | ''                 | 3.01 | second | 40 rows
      bands_overlap.fits | ''                 | 3.01 | second | bands of COUNTS overlap
      null_ascii.fits    | ''                 | 19.8 | second | (10 missing)
      ev_ks.fits         | ''                 | 4.79 | second | 1,438 events
      ev_1e9.fits        | ''                 | 4.79 | second | 960000499.6373484. Rates
      ev_ccd0.fits       | ''                 | 4.79 | second | 1,438 events
      line_list.csv      | ''                 | 2.92 | day    | 292 events
      marks.csv          | --where mag>=2     | 3.68 | day    | 17 events
      """)
  void aFlatSeriesHasNoChange(String file, String flags, double rate, String unit, String said)
      throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(rates(answer)).hasSize(1);
    assertThat(rates(answer)[0]).isCloseTo(rate, withinPercentage(0.5));
    assertThat(answer.get("rateUnit").asText()).isEqualTo(unit);
    assertThat(answer.toString()).contains(said);
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      unit_in_cell.csv     | ''                   | 20  | the unit 'req/m'
      date_hour.csv        | ''                   | 100 | 144 rows from
      dst_daily.csv        | --bin 1mo            | 6   | "nextLabel":"2024-07-01 00:00:00+02:00"
      patients_waiting.csv | ''                   | 60  | counts in column
      dead_time.fits       | ''                   | 299 | dead time of 0.001 s
      dates_across.csv     | --where region=north | 15  | 30 rows from 3/4/2024
      two_tables.csv       | ''                   | 14  | holds 2 tables
      git_log.txt          | ''                   | 41  | 80 events
      less_than_one.csv    | ''                   | 12  | '<1' stands in 12 rows, and was taken as 0
      pr_two.json          | --sum                | 60  | counts in column 'value'
      op_elapsed_ev.xlsx   | ''                   | 303 | 600 events from 00:04:26.567 to 47:58:57.744
      flagged_bin.fits     | ''                   | 20  | (1 missing)
      """)
  void oneChangeIsFound(String file, String flags, int lastRow, String said) throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(lastRows(answer)).containsExactly(lastRow);
    assertThat(answer.toString()).contains(said);
  }

  @Test
  void stepsOverAWideRangeAreCounts() throws IOException {
    assertThat(lastRows(segment("wide_range.txt", "").json())).hasSize(3).contains(135);
  }

  @Test
  void groupsAreSegmentedApart() throws IOException {
    assertThat(each(segment("traces_in_rows.txt", "--by row")))
        .map(WholeFilesSlowTest::lastRows)
        .containsExactly(List.of(20), List.of(30), List.of(40));
    assertThat(each(segment("dates_across.csv", "--by region")))
        .map(WholeFilesSlowTest::lastRows)
        .containsExactly(List.of(15), List.of(), List.of());
    assertThat(each(segment("pd_mi_region.xlsx", "--by region")))
        .map(WholeFilesSlowTest::lastRows)
        .containsExactly(List.of(), List.of(60));
    assertThat(each(segment("coverage.bedgraph", "--column 4 --by 1")))
        .hasSize(2)
        .allSatisfy(
            answer -> {
              assertThat(lastRows(answer)).isEmpty();
              assertThat(answer.get("warnings").toString()).contains("differ in width");
            });
  }

  @Test
  void aGivenTimeFormatReadsALog() throws IOException {
    JsonNode answer =
        Outcome.of(
                "segment --json --time-format",
                new Outcome.Word("%y%m%d %H%M%S"),
                INPUTS.resolve("compact_stamp.log"))
            .json();
    assertThat(answer.get("reading").asText()).contains("80 events");
    assertThat(answer.get("changes")).hasSize(1);
  }

  @Test
  void whatCannotBeReadIsNamed() {
    segment("op_formula.xlsx", "").failed(2, "row 62", "a formula without a stored value");
    segment("ev_cut_hdr.fits", "").failed(2, "cut short");
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      coverage.bedgraph     | --column 4 | --by 1
      dates_across.csv      | ''         | --by region
      traces_in_rows.txt    | ''         | --by row
      compact_stamp.log     | ''         | --time-format '%y%m%d %H%M%S'
      pr_reset.json         | ''         | --by series --cumulative
      zero_days_omitted.csv | ''         | --skipped zero
      two_sheets.xlsx       | ''         | --sheet data
      """)
  void aStopOffersAFewCommandsThatWork(String file, String flags, String likeliest) {
    Outcome stop = segment(file, flags);
    stop.failed(2, file);
    List<String> commands =
        stop.err().lines().filter(line -> line.startsWith("  changebound ")).toList();
    assertThat(commands).hasSizeBetween(2, 4).first().asString().endsWith(likeliest);
    for (String command : commands) {
      Outcome.of(
              Pattern.compile("'([^']*)'|\\S+")
                  .matcher(command)
                  .results()
                  .skip(1)
                  .map(word -> new Outcome.Word(word.group(word.group(1) == null ? 0 : 1)))
                  .toArray())
          .succeeded();
    }
  }

  @Test
  void anOfferOfGroupsDropsTheFlagsThatNeedOneSeries(@TempDir Path folder) {
    Outcome stop =
        Outcome.of(
            "segment", INPUTS.resolve("dates_across.csv"), "--fit", folder.resolve("fit.csv"));
    assertThat(stop.err().lines().filter(line -> line.contains("--by")))
        .singleElement()
        .asString()
        .doesNotContain("--fit");
    assertThat(stop.err().lines().filter(line -> line.contains("--sum")))
        .singleElement()
        .asString()
        .contains("--fit");
  }

  @Test
  void theLedgerReachesEachKindOfCaller() throws IOException {
    String sentence =
        "Left out 8 of 37 lines: blank (line 31), comments (2, from line 1), in other tables (5, from line 33).";
    assertThat(Outcome.of("segment", INPUTS.resolve("two_tables.csv")).succeeded().out())
        .contains("\n" + sentence + "\n");
    assertThat(Changebound.segment(INPUTS.resolve("two_tables.csv")).reading()).endsWith(sentence);
    assertThat(segment("marks.csv", "--where mag>=2").json().get("lines").toString())
        .isEqualTo(
            "{\"unit\":\"line\",\"total\":101,\"data\":17,\"headings\":1,\"leftOut\":[{\"reason\":\"not_chosen\",\"lines\":83,\"first\":2}]}");
  }

  @Test
  void javaCallersAreSentToTheCommand() {
    assertThatThrownBy(() -> Changebound.segment(INPUTS.resolve("dates_across.csv")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(
            "changebound segment " + INPUTS.resolve("dates_across.csv") + " --by region");
    assertThat(Changebound.segment(INPUTS.resolve("two_tables.csv")).warnings())
        .anyMatch(warning -> warning.contains("the command's --sheet 2"));
  }
}
