package org.changebound.segment.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import org.changebound.segment.Draws;
import org.changebound.segment.series.CountSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HiddenCycleTest {
  private static OptionalDouble period(long[] counts) {
    return HiddenCycle.period(CountSeries.of(counts).data());
  }

  @Test
  void theFundamentalIsNamedWhateverTheShape() {
    assertThat(period(Draws.poisson(1, 480, row -> 100 + 50 * Math.sin(2 * Math.PI * row / 24))))
        .hasValue(24);
    assertThat(period(Draws.poisson(1, 240, row -> row % 12 > 9 ? 200 : 100))).hasValue(12);
    assertThat(
            period(Draws.poisson(1, 900, row -> 100 + 30 * Math.sin(2 * Math.PI * row / 5.5)))
                .orElseThrow())
        .isCloseTo(5.5, within(0.015));
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 500})
  void stepsTrendsAndNoiseHaveNone(int rows) {
    assertThat(
            Draws.seeds(
                1000,
                seed ->
                    period(
                        Draws.negativeBinomial(
                            seed,
                            rows,
                            10,
                            row -> 20 * Math.exp(1.0 * row / rows) * (3 * row < rows ? 1 : 3)))))
        .filteredOn(OptionalDouble::isPresent)
        .hasSizeLessThanOrEqualTo(3);
  }
}
