package org.changebound.segment.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.changebound.segment.series.UsersFilesTest.segment;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.format.Written;
import org.changebound.segment.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is no count is never taken for one, nor offered as one. */
class NoCountsTest {
  static String lines(String header, int rows, IntFunction<String> line) {
    return IntStream.range(0, rows)
        .mapToObj(line)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
      tiny_values.csv      | ''                           | they are no counts
      dotted_thousands.csv | ''                           | If it stands for 2059
      ns_events.csv        | ''                           | a resolution of 2.4e-07 seconds
      merged_count.xlsx    | ''                           | column 'count' has merged cells
      array_formula.xlsx   | --column count --where day>1 | a formula without a stored value
      """)
  void itStopsWithTheCause(String file, String flags, String cause) {
    var stop = segment(file, flags);
    stop.failed(2, cause);
    assertThat(stop.err()).doesNotContain("--round");
  }

  @Property(tries = 60, seed = "1")
  void valuesThatRoundingWouldDestroyAreNotOfferedIt(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double level =
        random.nextBoolean() ? Math.pow(10, random.nextDouble(-30, -0.6)) : random.nextDouble(1, 9);
    double spread = level < 1 ? random.nextDouble(0.02, 0.5) : 0.1 / level;
    String text =
        lines(
            "t,flux",
            random.nextInt(12, 300),
            row -> row + "," + level * Math.exp(random.nextGaussian(0, spread)));
    assertThatThrownBy(() -> Reads.text(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("they are no counts")
        .hasMessageNotContaining("round=");
  }

  @Property(tries = 30, seed = "1")
  void countsThatWereScaledALittleAreOfferedRounding(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    long[] counts = Draws.poisson(seed, 100, row -> 10 + 300 * (seed & 1));
    String text =
        lines("t,n", 100, row -> row + "," + (double) counts[row] * random.nextDouble(1, 1.1));
    assertThatThrownBy(() -> Reads.text(text)).hasMessageContaining("Rounded:");
  }

  @Test
  void smallValuesAreNotOfferedRoundingForTheLargeOnesBesideThem() {
    String text =
        lines(
            "t,rate",
            80,
            row -> row + "," + (row < 20 ? 0.1 + row * 7 % 10 / 97.0 : 20.3 + row * 7 % 10));
    assertThatThrownBy(() -> Reads.text(text))
        .hasMessageContaining("they are no counts")
        .hasMessageNotContaining("Rounded");
  }

  @Test
  void aGrowingCountWithPointsIsNoListOfEvents() {
    String text =
        lines(
            "t,n",
            80,
            row ->
                row
                    + ","
                    + String.format(Locale.GERMANY, "%,d", Math.round(500 * Math.exp(row / 13.0))));
    assertThatThrownBy(() -> Reads.text(text))
        .hasMessageContaining("decimal=comma")
        .hasMessageNotContaining("Rounded");
  }

  @Test
  void eventsOnAFineGridKeepItsStep() {
    var start = LocalDateTime.of(2023, 1, 1, 0, 0, 1);
    CountSeries series =
        Reads.text(
            lines("time", 3000, row -> start.plusNanos(10_000L * (1 + row / 10)).toString()));
    assertThat(series.data().counts()).hasSize(300).containsOnly(10);
  }

  @Test
  void aScaleThatLeavesNoCountsIsRefused() {
    assertThatThrownBy(
            () -> Reads.text(lines("n", 20, row -> "" + (3 + row % 4)), Setting.SCALE.of("1e-4")))
        .hasMessageContaining("not a whole count");
  }

  @Property(tries = 30, seed = "1")
  void pointsForThousandsAreOfferedAndRoundingIsNot(@ForAll long seed) {
    double high = Math.exp(new SplittableRandom(seed).nextDouble(7, 13));
    long[] counts = Draws.negativeBinomial(seed, 60, 30, row -> row < 30 ? 700 : high);
    String text =
        lines("t,n", 60, row -> row + "," + String.format(Locale.GERMANY, "%,d", counts[row]));
    assertThatThrownBy(() -> Reads.text(text))
        .hasMessageContaining("With points that mark thousands:")
        // Beside 700, a value of 286.531 may as well have decimals.
        .matches(stop -> high > 50_000 || !stop.getMessage().contains("Rounded"));
    assertThat(Reads.text(text, Setting.DECIMAL.of("comma")).data().counts()).isEqualTo(counts);
  }

  @Property(tries = 30, seed = "1")
  void aCorrectedRateGivesBackItsCountsAtAnyLevel(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double level = Math.exp(random.nextDouble(2.5, 8));
    long[] counts = Draws.poisson(seed, 80, row -> level * (row < 40 ? 1 : 3));
    String text =
        lines(
            "t rate sigma",
            80,
            row -> {
              double exposure = random.nextDouble(100, 200);
              return String.format(
                  Locale.ROOT,
                  "%d %.7g %.7g",
                  row,
                  (double) counts[row] / exposure,
                  Math.sqrt((double) counts[row]) / exposure);
            });
    assertThat(Reads.text(text).data().counts()).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({"10", "100", "400", "1000", "3000", "10000", "1000000"})
  void eventsNanosecondsApartGiveNoChangeOrAStop(double meanWait) {
    var start = LocalDateTime.of(2023, 11, 14, 22, 13, 20);
    String text =
        Draws.events(1, 500 * meanWait, 1 / meanWait, time -> 1)
            .mapToObj(nanos -> start.plusNanos((long) nanos + 1).toString())
            .collect(Collectors.joining("\n", "time\n", "\n"));
    if (meanWait < 700) {
      assertThatThrownBy(() -> Reads.text(text)).hasMessageContaining("resolution");
    } else {
      assertThat(Draws.lastRows(Draws.segment(Reads.text(text)))).isEmpty();
    }
  }

  @Test
  void aMergedYearNamesItsRowsButAMergedTitleIsNoMergedCount() {
    List<List<?>> rows =
        IntStream.range(-3, 24)
            .<List<?>>mapToObj(
                row ->
                    row < -1
                        ? List.of("", "", row == -3 ? "Calls" : "")
                        : row < 0
                            ? List.of("year", "month", "n")
                            : List.of(
                                row % 12 == 0 ? (Object) (2020 + row / 12) : "",
                                row % 12 + 1,
                                5 + row % 3))
            .toList();
    String merges =
        "<mergeCells><mergeCell ref=\"C1:C2\"/><mergeCell ref=\"A4:A15\"/><mergeCell ref=\"A16:A27\"/></mergeCells>";
    CountSeries series = Reads.bytes(Written.xlsx(rows, "", merges));
    assertThat(series.label(24)).isEqualTo("2021-12");
    assertThat(series.data().totalCount()).isEqualTo(144);
  }
}
