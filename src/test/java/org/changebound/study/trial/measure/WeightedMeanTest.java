package org.changebound.study.trial.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightedMeanTest {
  private static final int REPEATS = 2000;
  // Three standard errors under 95%.
  private static final double LEAST_COVERAGE = 0.935;

  @Property(seed = "1", tries = 100)
  void theMeanAndItsMomentsAreThoseOfTheDefinitionHoweverTheTrialsAreSplit(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double[] x = random.doubles(30, -3, 9).toArray();
    double[] w = random.doubles(30, 0, 2).toArray();
    MeanSums[] parts = {new MeanSums(), new MeanSums()};
    for (int i = 0; i < x.length; i++) {
      parts[random.nextInt(2)].add(2, x[i], w[i]);
      parts[0].add(2, Double.NaN, 1);
    }
    double total = Arrays.stream(w).sum();
    double mean = IntStream.range(0, 30).mapToDouble(i -> w[i] * x[i]).sum() / total;
    IntToDoubleFunction moment =
        k ->
            IntStream.range(0, 30)
                .mapToDouble(i -> Math.pow(w[i] * (x[i] - mean) / total, k))
                .sum();

    MeanSums all = parts[0].plus(parts[1]);
    WeightedMean found = all.mean(2).orElseThrow();
    assertThat(all.mean(1)).isEmpty();
    assertThat(found.trials()).isEqualTo(30);
    assertThat(new double[] {found.value(), found.variance(), found.skew(), found.carriers()})
        .containsExactly(
            new double[] {
              mean,
              moment.applyAsDouble(2),
              moment.applyAsDouble(3) / moment.applyAsDouble(2),
              Math.pow(moment.applyAsDouble(2), 2) / moment.applyAsDouble(4)
            },
            within(1e-9));
  }

  /** Newcombe (1998), table I, method 4. */
  @Test
  void aShareHasThePublishedInterval() {
    assertThat(share(81, 263)).containsExactly(new double[] {0.2535, 0.3682}, within(5e-5));
    assertThat(share(0, 20)).containsExactly(new double[] {0, 0.2005}, within(5e-5));
    assertThat(share(1, 29)).containsExactly(new double[] {0.0018, 0.1963}, within(5e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0002, 0.0009, 0.005, 0.02, 0.5, 0.98, 0.9991})
  void aSharesIntervalHoldsItWithAndWithoutWeights(double share) {
    assertThat(coverage(Unit.SHARE, share, random -> random.nextDouble() < share ? 1 : 0))
        .isGreaterThan(LEAST_COVERAGE);

    // Half of the trials come from the lowest hundredth, as in importance sampling.
    var random = new SplittableRandom(2);
    int held = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      var sums = new MeanSums();
      for (int trial = 0; trial < 200; trial++) {
        double u = random.nextDouble() * (random.nextBoolean() ? 1 : 0.01);
        sums.add(0, u < share ? 1 : 0, u < 0.01 ? 1 / 50.5 : 2);
      }
      held += holds(Unit.SHARE, sums, share) ? 1 : 0;
    }
    assertThat(held / (double) REPEATS).isGreaterThan(LEAST_COVERAGE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.01, 0.03, 0.1, 1})
  void anErrorsIntervalHoldsItHoweverRareTheErrorsAre(double chance) {
    ToDoubleFunction<SplittableRandom> error =
        random -> random.nextDouble() < chance ? random.nextInt(1, 51) : 0;

    assertThat(coverage(Unit.SAMPLES, chance * 25.5, error)).isGreaterThan(LEAST_COVERAGE);
    assertThat(
            coverage(
                Unit.SQUARED_SAMPLES,
                Math.sqrt(chance * 858.5),
                random -> Math.pow(error.applyAsDouble(random), 2)))
        .isGreaterThan(LEAST_COVERAGE);
    assertThat(
            coverage(
                Unit.SIGNED_SAMPLES,
                0,
                random -> error.applyAsDouble(random) * (random.nextBoolean() ? 1 : -1)))
        .isGreaterThan(LEAST_COVERAGE);
  }

  @Test
  void anOrdinaryMeansIntervalIsNoWiderThanItMustBe() {
    assertThat(coverage(Unit.SCORE, 0.5, SplittableRandom::nextDouble))
        .isBetween(LEAST_COVERAGE, 0.965);
  }

  private static double[] share(int events, int trials) {
    var sums = new MeanSums();
    IntStream.range(0, trials).forEach(trial -> sums.add(0, trial < events ? 1 : 0, 1));
    Measurement found = Unit.SHARE.measurement(sums.mean(0).orElseThrow(), 100);
    return new double[] {found.low(), found.high()};
  }

  private static double coverage(Unit unit, double truth, ToDoubleFunction<SplittableRandom> draw) {
    var random = new SplittableRandom(1);
    int held = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      var sums = new MeanSums();
      for (int trial = 0; trial < 200; trial++) {
        sums.add(0, draw.applyAsDouble(random), 1);
      }
      held += holds(unit, sums, truth) ? 1 : 0;
    }
    return held / (double) REPEATS;
  }

  private static boolean holds(Unit unit, MeanSums sums, double truth) {
    Measurement found = unit.measurement(sums.mean(0).orElseThrow(), 100);
    return found.low() <= truth && truth <= found.high();
  }
}
