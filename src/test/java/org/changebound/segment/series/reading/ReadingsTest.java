package org.changebound.segment.series.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.changebound.base.Setting.COLUMN;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.changebound.base.InputException;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;

/** Which reading wins, and what a close call offers. */
class ReadingsTest {
  private static final LocalDate START = LocalDate.of(2024, 1, 1);

  private final SplittableRandom random = new SplittableRandom(1);

  private static String table(String header, int rows, IntFunction<Object> row) {
    return IntStream.range(0, rows)
        .mapToObj(i -> row.apply(i) + "\n")
        .collect(Collectors.joining("", header + "\n", ""));
  }

  private static List<String> suggestions(String text) {
    return catchThrowableOfType(InputException.class, () -> Reads.text(text))
        .getMessage()
        .lines()
        .filter(line -> line.startsWith("  "))
        .map(String::strip)
        .toList();
  }

  private long poisson(double rate) {
    return DoubleStream.iterate(
            random.nextExponential(), time -> time < rate, time -> time + random.nextExponential())
        .count();
  }

  @Test
  void manyColumnsGetAFewOffersWithTheLikeliestFirst() {
    String others =
        IntStream.range(0, 30).mapToObj(column -> ",c" + column).collect(Collectors.joining());
    String text =
        table(
            "date,temperature" + others + ",cases",
            20,
            row ->
                START.plusDays(row)
                    + ","
                    + random.nextDouble()
                    + random
                        .ints(31, 0, 9)
                        .mapToObj(count -> "," + count)
                        .collect(Collectors.joining()));
    assertThat(suggestions(text))
        .containsExactly("[column=cases]", "[column=c0]", "[column=c1]", "[column=c2]");
    assertThatThrownBy(() -> Reads.text(text)).hasMessageContaining("and 24 more");
  }

  @Test
  void anOfferThatWouldFailIsNotMadeButExplained() {
    String text =
        table(
            "date,cases,beds",
            20,
            row -> START.plusDays(row) + "," + (row == 7 ? "oops" : poisson(9)) + "," + poisson(9));
    assertThat(suggestions(text)).containsExactly("[column=beds]");
    assertThatThrownBy(() -> Reads.text(text)).hasMessageContaining("line 9: 'oops'");
  }

  @Test
  void aListOfCasesIsEventsOrOffersThemFirst() {
    IntFunction<Object> row =
        i ->
            START.plusDays(random.nextInt(60))
                + ",town "
                + random.nextInt(9)
                + ","
                + random.nextInt(20, 90);
    assertThat(Reads.text(table("date,city,age", 200, row)).data().totalCount()).isEqualTo(200);
    assertThat(suggestions(table("date,city,weight", 200, row))).startsWith("[events]");
  }

  @Test
  void countsAmongWordsAreNotIgnored() {
    String text =
        table("date,visits", 30, row -> START.plusDays(row + row / 9) + ",n=" + poisson(9));
    assertThatThrownBy(() -> Reads.text(text))
        .hasMessageContaining("Column 'visits' has cells such as 'n=");
  }

  @Test
  void aHeadingDoesNotMakeCountsWaits() {
    assertThat(Reads.text(table("cars waiting", 99, row -> poisson(30))).reading())
        .startsWith("counts");
    assertThat(Reads.text(table("waiting", 99, row -> random.nextInt(45, 95))).reading())
        .startsWith("waiting times");
    assertThat(suggestions(table("wait", 99, row -> poisson(9))))
        .containsExactlyInAnyOrder("[waits]", "[column=wait]");
  }

  @Test
  void aReadingThatInventsMoreRowsThanItReadLosesToAnyRival() {
    assertThat(
            suggestions(
                table(
                    "date,n",
                    30,
                    row -> START.plusDays(row).plusYears(row == 9 ? 18 : 0) + "," + poisson(30))))
        .containsExactly("[where=date<=2024-01-30]", "[skipped=missing]");
    assertThat(
            suggestions(
                table(
                    "date,n",
                    60,
                    row -> START.plusDays(row < 40 ? 7 * row : 240 + row) + "," + poisson(30))))
        .contains("[skipped=missing]");
    assertThat(
            Reads.text(
                    table("id,n", 60, row -> 1000 * (1 + row / 20) + row % 20 + "," + poisson(30)))
                .data()
                .rows())
        .isEqualTo(60);
  }

  @Test
  void openingHoursExplainTheirOwnGaps() {
    assertThat(
            Reads.text(
                    table(
                        "time,n",
                        40,
                        row -> START.plusDays(row / 8).atTime(9 + row % 8, 0) + "," + poisson(30)))
                .data()
                .missingRows())
        .isEqualTo(4 * 16);
  }

  @Test
  void widthsAreAnExposureIfTheCountsGrowWithThem() {
    int[] edges = IntStream.iterate(0, edge -> edge + random.nextInt(1, 30)).limit(41).toArray();
    CountSeries series =
        Reads.text(
            table(
                "start,end,count",
                40,
                row ->
                    edges[row]
                        + ","
                        + edges[row + 1]
                        + ","
                        + poisson(3.0 * (edges[row + 1] - edges[row]))));
    assertThat(series.data().rows()).isEqualTo(40);
    assertThat(series.data().totalExposure()).isEqualTo(edges[40]);
  }

  @Test
  void oneSeriesCanWrapFromRowToRow() {
    IntFunction<String> run =
        row ->
            IntStream.range(0, 12)
                .mapToObj(month -> "," + (12 * row + month) * 7 % 11)
                .collect(Collectors.joining());
    CountSeries months =
        Reads.text(
            table(
                "year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec",
                3,
                row -> 2020 + row + run.apply(row)));
    assertThat(months.data().counts())
        .isEqualTo(LongStream.range(0, 36).map(month -> month * 7 % 11).toArray());
    assertThat(months.label(13)).isEqualTo("2021-01");
  }

  @Test
  void namingAColumnKeepsATableUpright() {
    String text = table("name,2020,2021,2022", 4, row -> "n" + row + ",1," + (5 + row % 2) + ",9");
    assertThat(suggestions(text)).containsExactly("[by=name]", "[where=name=n0]", "[sum]");
    assertThat(Reads.text(text, COLUMN.of(2021)).data().counts()).containsExactly(5, 6, 5, 6);
  }
}
