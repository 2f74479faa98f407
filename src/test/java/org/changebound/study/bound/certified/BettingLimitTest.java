package org.changebound.study.bound.certified;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BettingLimitTest {
  /** Each has the mean 1. */
  @SuppressWarnings("ImmutableEnumChecker")
  enum Law {
    EXPONENTIAL(SplittableRandom::nextExponential),
    LOG_NORMAL(random -> Math.exp(2 * random.nextGaussian() - 2)),
    INFINITE_VARIANCE(random -> Math.pow(1 - random.nextDouble(), -1 / 1.25) / 5),
    RARE_SPIKE(random -> random.nextDouble() < 0.01 ? 100 : 0),
    // Its spread is mostly unseen at first, which is what fools a lower limit.
    RARE_ZERO(random -> random.nextDouble() < 0.05 ? 0 : 1 / 0.95);

    final ToDoubleFunction<SplittableRandom> draw;

    Law(ToDoubleFunction<SplittableRandom> draw) {
      this.draw = draw;
    }
  }

  /** From an independent implementation. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 1000, 0.9530003509669662",
    "2.5, 2.5, 100000, 2.4445551160084773",
    "1, 5, 200000, 0.9221024628283863",
    "1, 20, 200000, 0.687579774883686",
    "1, 100, 200000, 0",
    "1, 1, 50, 0"
  })
  void matchesTheReference(double mean, double deviation, long n, double limit) {
    assertThat(BettingLimit.under(mean, deviation, n, 1e-9)).isCloseTo(limit, within(1e-11));
  }

  @Property(tries = 40, seed = "1")
  void atTheLimitSomeStakeHasTrulyWonEnough(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Law law = Law.values()[random.nextInt(Law.values().length)];
    double[] values = new double[random.nextInt(5000, 20_000)];
    Arrays.setAll(values, i -> law.draw.applyAsDouble(random));
    Moments moments = Moments.none(1);
    Arrays.stream(values).forEach(value -> moments.add(0, value));
    double limit = moments.lowerLimit(0, values.length, 1e-9);
    double bestLogWealth =
        IntStream.range(0, 32)
            .mapToDouble(j -> 0.5 * Math.pow(2, -j / 2.0))
            .map(stake -> Arrays.stream(values).map(x -> Math.log1p(stake * (x / limit - 1))).sum())
            .max()
            .orElseThrow();
    assertThat(bestLogWealth).isGreaterThanOrEqualTo(Math.log(32 / 1e-9));
  }

  /** Each series is stopped at its worst moment, which a normal limit does not survive. */
  @ParameterizedTest
  @EnumSource(Law.class)
  void itCoversAtALargeDeltaWhereverSamplingStops(Law law) {
    int series = 500;
    double delta = 0.2;
    var random = new SplittableRandom(1);
    int tooHigh = 0;
    int normalTooHigh = 0;
    double[] highest = new double[series];
    for (int each = 0; each < series; each++) {
      Moments moments = Moments.none(1);
      double normal = 0;
      for (int n = 1; n <= 4000; n++) {
        moments.add(0, law.draw.applyAsDouble(random));
        if (n < 20 || n % 40 == 0) {
          highest[each] = Math.max(highest[each], moments.lowerLimit(0, n, delta));
          normal =
              Math.max(normal, moments.mean(0, n) - 0.84 * moments.deviation(0, n) / Math.sqrt(n));
        }
      }
      tooHigh += highest[each] > 1 ? 1 : 0;
      normalTooHigh += normal > 1 ? 1 : 0;
    }
    assertThat((double) tooHigh / series).isLessThan(delta);
    assertThat((double) normalTooHigh / series).isGreaterThan(delta);
    // A limit of 0 would cover too.
    assertThat(Arrays.stream(highest).sorted().toArray()[series / 2]).isGreaterThan(0.5);
  }

  @Test
  void valuesWhoseSquaresUnderflowGiveNoLimit() {
    Moments moments = Moments.none(1);
    moments.add(0, 1e-170);
    assertThat(moments.lowerLimit(0, 1000, 1e-9)).isZero();
  }
}
