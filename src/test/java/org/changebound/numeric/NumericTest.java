package org.changebound.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumericTest {
  @Test
  void bothExponentialsKeepTheirStatedAccuracy() {
    double[] values = IntStream.range(0, 32_000).mapToDouble(i -> -i / 100.003).toArray();
    double[] results = values.clone();
    Exponentials.relativeTo(0, results, 0, results.length);
    for (int i = 0; i < values.length; i++) {
      assertThat(results[i] / StrictMath.exp(values[i])).isCloseTo(1, within(2e-12));
      double x = -values[i] / 10.4;
      assertThat(Exponentials.ofMinus(x) * StrictMath.exp(x)).isCloseTo(1, within(2e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 31.5, 100, 2500, 100_000})
  void gammaFunctionsAgreeWithCommonsMathFarIntoTheTails(double shape) {
    assertThat(GammaFunctions.logGamma(shape))
        .isCloseTo(Gamma.logGamma(shape), withinPercentage(1e-12));
    for (int step = -100; step <= 100; step++) {
      double x = shape * Math.exp(step / 12.0 / Math.sqrt(shape));
      assertThat(GammaFunctions.lowerTail(shape, x))
          .isCloseTo(Gamma.regularizedGammaP(shape, x), withinPercentage(1e-3));
      assertThat(GammaFunctions.upperTail(shape, x))
          .isCloseTo(Gamma.regularizedGammaQ(shape, x), withinPercentage(1e-3));
    }
  }

  @Property(seed = "1")
  void largestIsTheMaximumOrOneUlpAbove(
      @ForAll @Size(min = 1, max = 9) List<@DoubleRange(min = -1e15, max = 1e15) Double> values) {
    long state = RunningMax.NONE;
    for (double value : values) {
      state = RunningMax.with(state, value);
    }
    double maximum = Collections.max(values);
    assertThat(RunningMax.of(state)).isBetween(maximum, Math.nextUp(maximum));
  }
}
