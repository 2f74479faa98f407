package org.changebound.segment.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.changebound.segment.Draws;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutliersTest {
  private static int[] find(long[] counts) {
    Observations data = CountSeries.of(counts).data();
    return new Outliers(data.exposure(), 1).find(data, true).stream().toArray();
  }

  @ParameterizedTest
  @CsvSource({"0.2, 1e9", "4, 1e9", "500, 1e9", "20, 5", "50, 0.5"})
  void noiseAloneHasNone(double rate, double size) {
    assertThat(Draws.seeds(200, seed -> find(Draws.negativeBinomial(seed, 300, size, row -> rate))))
        .filteredOn(found -> found.length > 0)
        .hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void twoAreSetAsideButOneOrAStepOrARunIsNot() {
    assertThat(find(Draws.poisson(1, 200, row -> row == 30 ? 300 : row == 199 ? 5 : 60)))
        .containsExactly(30, 199);
    assertThat(find(Draws.poisson(1, 200, row -> row == 30 ? 300 : 60))).isEmpty();
    assertThat(find(Draws.poisson(1, 200, row -> row / 3 % 20 == 7 ? 300 : row < 100 ? 60 : 600)))
        .isEmpty();
  }

  @Test
  void scatteredZerosAreFaultsButALongRunOfThemIsASegment() {
    IntPredicate dropped = row -> row % 23 == 5 || row == 52;
    assertThat(find(Draws.poisson(1, 300, row -> dropped.test(row) || row / 20 == 10 ? 0 : 40)))
        .containsExactly(
            IntStream.range(0, 300).filter(row -> dropped.test(row) && row / 20 != 10).toArray());
  }
}
