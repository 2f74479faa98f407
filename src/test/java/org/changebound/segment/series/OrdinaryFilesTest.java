package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.segment.series.NoCountsTest.lines;
import static org.changebound.segment.series.UsersFilesTest.rates;
import static org.changebound.segment.series.UsersFilesTest.segment;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.base.Setting;
import org.changebound.input.format.Written;
import org.changebound.segment.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files whose headings or packaging mislead, but whose values tell what they are. */
class OrdinaryFilesTest {
  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
      corrected_rate.dat             | ''              | 100 | 60  | 11800
      band_exposure.fits             | ''              | 100 | 40  | 2950
      cut_events.fits                | ''              | 800 | 300 | 5033.6
      dates_1854.xlsx                | ''              | 40  | 20  | 1855-08-01
      thai_date_format.xlsx          | ''              | 40  | 20  | 2024-01-20
      ano_mes.csv                    | ''              | 96  | 57  | 2018-09
      with_weather.csv               | --column passes | 600 | 360 | 2021-04-19 23:00
      two_keys.csv                   | --sum           | 60  | 35  | 2022-
      versioned.jsonl                | ''              | 120 | 70  | 1700000845034
      main_part_named_otherwise.xlsx | ''              | 40  | 20  | 2024-01-20
      part_name_case.xlsx            | ''              | 40  | 20  | 2024-01-20
      no_shared_strings.xlsx         | ''              | 40  | 20  | 2024-01-20
      """)
  void itHasOneChange(String file, String flags, int rows, int lastRow, String label)
      throws IOException {
    JsonNode answer = segment(file, flags).json();
    assertThat(answer.get("rows").asInt()).isEqualTo(rows);
    assertThat(answer.get("changes").findValuesAsText("lastRow")).containsExactly("" + lastRow);
    assertThat(answer.at("/changes/0/lastLabel").asText()).startsWith(label);
  }

  @Test
  void aBandHasItsOwnExposure() throws IOException {
    assertThat(rates(segment("band_exposure.fits", "").json()))
        .containsExactly(new double[] {8, 16}, within(0.2));
  }

  @Test
  void aCutListSaysWhatSpanWasUsedAndHowToUseAll() throws IOException {
    assertThat(segment("cut_events.fits", "").json().get("warnings").toString())
        .contains("The span from 5000 to 5044.1", "--observed 5000..14000");
    assertThat(segment("cut_events.fits", "--observed 5000..14000").json().get("changes"))
        .hasSize(2);
  }

  @Test
  void anEscapeInAWorkbookIsDecoded() throws IOException {
    assertThat(segment("escaped_cr.xlsx", "--by site").succeeded().out())
        .contains("north\\r\\nwing");
  }

  @ParameterizedTest
  @CsvSource({
    "'', -16799, 1",
    "'<fileVersion appName=\"xl\"/>', -16800, 1",
    "'<fileVersion appName=\"Calc\"/>', -16799, 2"
  })
  void datesBefore1900FollowTheirWriter(String writer, int first1854, int first1900) {
    List<List<?>> rows =
        IntStream.of(first1854, first1900, 367)
            .<List<?>>mapToObj(day -> List.of(Written.date(day), 5, 1))
            .toList();
    assertThat(Reads.bytes(Written.xlsx(rows, writer, ""), Setting.COLUMN.of(2)).reading())
        .contains("1854-01-01");
    assertThat(Reads.labels(Reads.bytes(Written.xlsx(rows, writer, ""), Setting.COLUMN.of(2))))
        .contains("1900-01-01", "1901-01-01");
  }

  @Property(tries = 60, seed = "1")
  void aYearAndAMonthAreToldByTheirValues(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int months = random.nextInt(14, 400);
    LocalDate first = LocalDate.of(random.nextInt(1700, 2020), random.nextInt(1, 13), 1);
    double level = Math.exp(random.nextDouble(0, 9));
    long[] counts = Draws.poisson(seed, months, row -> level);
    boolean newestFirst = random.nextBoolean();
    String form =
        List.of("%1$s;%2$s;%3$s", "%2$02d;%1$s;%3$s", "%3$s;%1$s;%2$s").get(random.nextInt(3));
    String header = form.replace("02d", "s").formatted("rok", "miesiąc", "zgony");
    CountSeries series =
        Reads.text(
            lines(
                header,
                months,
                line -> {
                  int row = newestFirst ? months - 1 - line : line;
                  LocalDate date = first.plusMonths(row);
                  return form.formatted(date.getYear(), date.getMonthValue(), counts[row]);
                }));
    assertThat(series.data().counts()).isEqualTo(counts);
    assertThat(series.label(1)).isEqualTo(first.toString().substring(0, 7));
  }

  @Test
  void soAreADayAndAWeek() {
    LocalDate first = LocalDate.of(2021, 1, 1);
    CountSeries days =
        Reads.text(
            lines(
                "dia,mes,ano,casos",
                500,
                row -> "%te,%<tm,%<tY,%s".formatted(first.plusDays(row), 5 + row * row % 7)));
    assertThat(days.label(500)).isEqualTo("2022-05-15");
    CountSeries weeks =
        Reads.text(
            lines(
                "anno,settimana,casi",
                104,
                row -> "%s,%s,%s".formatted(2021 + row / 52, row % 52 + 1, 5 + row * row % 7)));
    assertThat(weeks.label(104)).isEqualTo("2022-W52");
  }

  @Test
  void numberedRegionsAreNoDaysAndCanStillBeSummed() {
    String monthly =
        lines(
            "year,month,province,n",
            31 * 24,
            row ->
                "%s,%s,%s,%s"
                    .formatted(
                        2021 + row / 372, row / 31 % 12 + 1, row % 31 + 1, 5 + row * row % 7));
    assertThat(Reads.text(monthly, Setting.SUM.on(), Setting.COLUMN.of("n")).data().rows())
        .isEqualTo(24);
    String yearly =
        lines(
            "year,region,n",
            120,
            row -> "%s,%s,%s".formatted(2001 + row / 12, row % 12 + 1, 5 + row * row % 7));
    assertThat(Reads.text(yearly, Setting.SUM.on(), Setting.COLUMN.of("n")).data().rows())
        .isEqualTo(10);
  }

  @Test
  void aConditionTakesTrueAndFalseForOneAndZero() {
    String text = "n,flag\n5,1\n6,1\n7,0\n8,0\n9,1\n";
    for (String condition : "flag=true flag!=False flag>FALSE".split(" ", -1)) {
      CountSeries chosen = Reads.text(text, Setting.COLUMN.of("n"), Setting.WHERE.of(condition));
      assertThat(chosen.data().counts()).containsExactly(5, 6, 9);
    }
  }

  @Test
  void aPanelOfTwoKeysIsOfferedItsSumBeforeEvents() {
    segment("two_keys.csv", "").failed(2, "several series");
    assertThat(segment("two_keys.csv", "").err())
        .containsSubsequence("--where", "--sum", "--events");
  }

  @Test
  void aLogWithPipesIsOfferedItsFormat() throws IOException {
    segment("piped.log", "").failed(2, "--time-format %Y%m%d-%H:%M:%S");
    for (String format : List.of("%Y%m%d-%H:%M:%S", "%Y%m%d-%H:%M:%S:%f")) {
      JsonNode answer = segment("piped.log", "--time-format " + format).json();
      assertThat(answer.get("reading").asText()).contains("350 events");
      assertThat(answer.get("changes")).hasSize(1);
      assertThat(answer.at("/changes/0/lastRow").asInt()).isCloseTo(150, within(6));
    }
  }

  @Test
  void aPipeInALogsMessageIsNoFurtherCell() {
    String log =
        lines(
            "",
            50,
            row ->
                "2023-06-05 08:%02d:%02d|pump|state a%s"
                    .formatted(row, row * row % 60, row == 40 ? "|b|c" : ""));
    assertThat(Reads.text(log).data().totalCount()).isEqualTo(50);
    assertThatThrownBy(
            () ->
                Reads.text(
                    lines("day|n|note", 20, row -> row + (row == 9 ? "|1|234|ok" : "|5|ok"))))
        .hasMessageContaining("it has 4 cells");
  }
}
