package org.changebound.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StirlingTest {
  private final double[] arguments =
      new SplittableRandom(1)
          .doubles(100_000, Math.log(Stirling.FROM), Math.log(2e14))
          .map(StrictMath::exp)
          .toArray();

  @Property(seed = "1", tries = 300)
  void theLogarithmIsHardlyMoreThanHalfAnUlpOff(
      @ForAll @IntRange(min = 0, max = 59) int octave, @ForAll long seed) {
    double x = Math.scalb(new SplittableRandom(seed).nextDouble(1, 2), octave);
    var field = new DfpField(40);
    Dfp exact = DfpMath.log(field.newDfp(new BigDecimal(x).toPlainString()));
    double found = Logarithms.of(x);
    double error = exact.subtract(field.newDfp(new BigDecimal(found).toPlainString())).toDouble();
    assertThat(Math.abs(error)).isLessThan(Math.ulp(found) / 2 + 2e-18);
  }

  @Test
  void itNearlyAlwaysRoundsAsTheLibraryDoes() {
    assertThat(Arrays.stream(arguments).filter(x -> Logarithms.of(x) != FastMath.log(x)))
        .hasSizeLessThan(50);
    assertThat(
            Arrays.stream(arguments)
                .filter(x -> x > 1e5 && Stirling.logGamma(x) != GammaFunctions.logGamma(x)))
        .hasSizeLessThan(50);
  }

  @Test
  void theSeriesAgreeWithCommonsMath() {
    for (double m : arguments) {
      assertThat(Stirling.logGamma(m)).isCloseTo(Gamma.logGamma(m), withinPercentage(1e-12));
    }
    double[] factorErrors =
        Arrays.stream(arguments)
            .filter(m -> m < 1e11)
            .map(
                m ->
                    Math.log(Stirling.factor(m, m + 1))
                        - (Stirling.logGamma(m + 1) - Stirling.leading(m)))
            .toArray();
    assertThat(Arrays.stream(factorErrors).filter(error -> Math.abs(error) > 1e-11))
        .hasSizeLessThan(50);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 3, 1234.567})
  void lanesGiveTheSameBits(double alpha) {
    int n = arguments.length;
    double[] starts = Arrays.stream(arguments).map(x -> Math.floor(x % 1000)).toArray();
    double[] ends = new double[n];
    Arrays.setAll(ends, i -> starts[i] + Math.floor(arguments[i]));
    double[] leading = new double[n];
    double[] factors = new double[n];
    new StirlingLanes(new double[5][n]).compute(ends, starts, alpha, leading, factors, n);
    double[] counts = Arrays.stream(arguments).map(Math::floor).toArray();
    assertThat(leading)
        .isEqualTo(
            Arrays.stream(counts).map(count -> Stirling.leading(count + (alpha - 1))).toArray());
    assertThat(factors)
        .isEqualTo(
            Arrays.stream(counts)
                .map(count -> Stirling.factor(count + (alpha - 1), count + alpha))
                .toArray());
  }

  @Property(seed = "1")
  void aCountBecomesTheDoubleThatACastGives(@ForAll @LongRange(max = (1L << 52) - 1) long count) {
    assertThat(IntConversions.asDouble(count)).isEqualTo((double) count);
  }
}
