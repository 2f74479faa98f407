package org.changebound.input.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.base.Setting.WHERE;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Reads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinaryFormatsTest {
  private static final String SECONDS = "TIMEDEL=1 ";

  private static CountSeries curve(
      String columns, String cards, IntFunction<double[]> row, byte[]... others) {
    return Reads.bytes(
        Written.fits(
            Stream.concat(
                    Stream.of(Written.table("RATE", columns, cards, 8, row)), Stream.of(others))
                .toArray(byte[][]::new)));
  }

  private static byte[] events(String cards, DoubleUnaryOperator time) {
    return Written.table(
        "EVENTS",
        "TIME:D",
        cards,
        200,
        row -> new double[] {time.applyAsDouble(row + 0.5 + 0.4 * (row * 7 % 11 - 5) / 5)});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      TUNIT1='ks'     | 1e-3
      TUNIT1='ms'     | 1e3
      TUNIT1='Ms'     | 1e-6
      TIMEUNIT='min'  | 0.016666666666666666
      """)
  void eventsAreCountedPerSecondInAnyUnit(String unit, double second) {
    CountSeries series =
        Reads.bytes(
            Written.fits(events(unit, time -> time * second), Written.goodTimes("", 0, 200)));
    assertThat(series.rateUnit()).isEqualTo("second");
    assertThat(series.data().totalExposure()).isCloseTo(200, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      TUNIT1='ticks'          | 'ticks', is not known
      DEADC=0.8               | live for 80% of the time
      LIVETIME=150 ONTIME=200 | live for 75% of the time
      EVT_DEAD=0.1            | by up to 10%
      """)
  void aKeywordThatChangesTheMeaningOfEventsIsNamed(String cards, String said) {
    assertThat(Reads.bytes(Written.fits(events(cards, time -> time))).warnings())
        .singleElement()
        .asString()
        .contains(said);
  }

  @Test
  void correctedRatesAreNamed() {
    assertThat(
            curve(
                    "TIME:D RATE:E",
                    SECONDS + "BACKAPP=T DEADAPP=T DEADC=0.5",
                    row -> new double[] {row, 3 + row % 2})
                .warnings())
        .singleElement()
        .asString()
        .contains("BACKAPP", "DEADAPP");
  }

  @Test
  void aSilenceWithoutGoodTimesIsNamed() {
    byte[] events = events("", time -> time < 100 ? time : time + 50);
    assertThat(Reads.bytes(Written.fits(events)).warnings())
        .singleElement()
        .asString()
        .contains("no table of good times");
    assertThat(
            Reads.bytes(Written.fits(events, Written.goodTimes("", 0, 100, 150, 250))).warnings())
        .isEmpty();
  }

  @Test
  void aCutOnTheTimesCutsTheGoodTimes() {
    assertThat(
            Reads.bytes(
                    Written.fits(events("", time -> time), Written.goodTimes("", 0, 200)),
                    WHERE.of("TIME>=120"))
                .data()
                .totalExposure())
        .isCloseTo(80, within(1e-9));
  }

  @Test
  void aBinHasItsShareOfTheGoodTimes() {
    IntFunction<double[]> row = at -> new double[] {at, 3 + at % 2};
    byte[] good = Written.goodTimes("", 100, 101.25, 101, 102.5, 104.75, 200);
    assertThat(
            curve("TIME:D COUNTS:J", SECONDS + "TIMEZERO=100 TIMEPIXR=0", row, good)
                .data()
                .exposure())
        .containsExactly(1, 1, 0.5, 0, 0.25, 1, 1, 1);
  }

  @Test
  void aRateIsInItsOwnUnit() {
    assertThat(
            curve(
                    "TIME:D RATE:D",
                    SECONDS + "TUNIT2='count/ks'",
                    row -> new double[] {row, 1000 * (3 + row % 2)})
                .data()
                .counts())
        .startsWith(3, 4);
  }

  @Test
  void bandsAreAddedUnlessTheyOverlap() {
    IntFunction<double[]> row = at -> new double[] {at, 2, 5 + at % 2, 7 + at % 2};
    String apart = "E_MIN1=1 E_MAX1=2 E_MIN2=2 E_MAX2=3 E_MIN3=3 E_MAX3=4";
    assertThat(curve("TIME:D COUNTS:3J", apart, row).data().counts()).startsWith(14, 16);
    assertThat(
            curve("TIME:D COUNTS:3J", apart.replace("E_MIN3=3", "E_MIN3=2"), row).data().counts())
        .startsWith(9, 10);
    assertThat(curve("TIME:D COUNTS:3J", "", row).data().counts()).startsWith(7, 8);
  }

  @Test
  void evenTimesWithValuesOfAnyNameAreNoEvents() {
    assertThat(
            Reads.bytes(
                    Written.fits(
                        Written.table(
                            "DATA",
                            "TIME:D SIGNAL:J",
                            "",
                            8,
                            row -> new double[] {row, 3 + row % 2})))
                .data()
                .counts())
        .startsWith(3, 4);
  }

  private static CountSeries workbook(String settings, Object... counts) {
    return Reads.bytes(
        Written.xlsx(
            IntStream.range(0, counts.length)
                .<List<?>>mapToObj(
                    row -> List.of(Written.date(59 + row + Math.min(row, 1)), counts[row]))
                .toList(),
            settings,
            ""));
  }

  private static Written.Raw formula(String value) {
    return new Written.Raw("><f>1-1</f><v>" + value + "</v>");
  }

  @Test
  void aFormulasZeroCountsUnlessNoneWasWorkedOut() {
    String left = "<calcPr fullCalcOnLoad='1'/>";
    assertThat(workbook(left, formula("4"), formula("0"), 5).data().counts())
        .containsExactly(4, 0, 5);
    assertThat(workbook("", 4, formula("0"), 5).data().counts()).containsExactly(4, 0, 5);
    assertThatThrownBy(() -> workbook(left, 4, formula("0"), 5))
        .hasMessageContaining("row 2", "without a stored value");
  }

  @Test
  void theLeapDayOf1900IsSkipped() {
    assertThat(Reads.labels(workbook("", 4, 5, 3)))
        .containsExactly("1900-02-28", "1900-03-01", "1900-03-02");
  }

  @Test
  void anErrorInACellIsMissingOrNamed() {
    assertThat(workbook("", 4, new Written.Raw(" t='e'><v>#N/A</v>"), 5).data().missingRows())
        .isEqualTo(1);
    assertThatThrownBy(() -> workbook("", 4, new Written.Raw(" t='e'><v>#DIV/0!</v>"), 5))
        .hasMessageContaining("#DIV/0!");
  }

  @Test
  void aMergedYearHoldsForItsMonths() {
    List<List<?>> rows =
        List.of(
            List.of("year", "month", "n"),
            List.of(2023, 11, 4),
            List.of("", 12, 5),
            List.of(2024, 1, 3),
            List.of("", 2, 8));
    assertThat(
            Reads.labels(
                Reads.bytes(
                    Written.xlsx(
                        rows,
                        "",
                        "<mergeCells><mergeCell ref='A4:A5'/><mergeCell ref='A2:A3'/></mergeCells>"))))
        .containsExactly("2023-11", "2023-12", "2024-01", "2024-02");
  }
}
