package org.changebound.study.estimator.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;

class PlaceSolverTest {
  private interface LogEvidence {
    double of(int segment, double count, int length);
  }

  @Property(seed = "1", tries = 300)
  void underAModelTheLawsAreThoseOfEnumeration(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 4, 6, 0.05, 200);
    var source = new PriorSampler(model, seed, Sampling.PLAIN);
    source.draw(0);

    assertLaws(
        PlaceSolver.of(model, 1, Heartbeat.NONE),
        source.counts(),
        model.changes(),
        model.tau(),
        (k, count, length) ->
            Gamma.logGamma(count + model.alpha().get(k))
                - (count + model.alpha().get(k)) * Math.log(model.beta() + length));
  }

  @Property(seed = "2", tries = 300)
  void withKnownRatesTheyAreToo(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(1, 5);
    int tau = random.nextInt(1, 7);
    double base = Math.exp(random.nextDouble(-3, 12));
    double spread = random.nextBoolean() ? 1 : Math.min(1, 1 / Math.sqrt(base));
    List<Double> rates =
        random
            .doubles(changes + 1, -1, 1)
            .map(u -> u < -0.8 ? 0 : base * (1 + spread * u))
            .boxed()
            .toList();
    int[] counts = new int[changes * tau + random.nextInt(1, 4)];
    var stream = new SplitMix64(seed);
    for (int k = 0, t = 0; k <= changes; k++) {
      for (int end = k < changes ? t + 1 + random.nextInt(tau) : counts.length; t < end; t++) {
        counts[t] = rates.get(k) == 0 ? 0 : PoissonSampler.of(stream, rates.get(k)).sample();
      }
    }

    assertLaws(
        new KnownRatesSolver(rates, tau),
        counts,
        changes,
        tau,
        (k, count, length) ->
            (count == 0 ? 0 : count * Math.log(rates.get(k))) - length * rates.get(k));
  }

  @Property(seed = "3", tries = 200)
  void noGuessDoesBetterThanALawSays(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double[] weights = random.doubles(random.nextInt(1, 12)).map(u -> Math.pow(u, 4)).toArray();
    double[] chances =
        Arrays.stream(weights).map(weight -> weight / Arrays.stream(weights).sum()).toArray();
    int margin = random.nextInt(7);
    var law = new PlaceLaw(chances);

    assertThat(law.variance()).isCloseTo(leastLoss(chances, error -> error * error), within(1e-4));
    assertThat(law.meanDeviation()).isCloseTo(leastLoss(chances, Math::abs), within(1e-12));
    assertThat(law.heaviestWindow(margin))
        .isCloseTo(
            1 - leastLoss(chances, error -> Math.abs(error) > margin ? 1 : 0), within(1e-12));
  }

  private static double leastLoss(double[] chances, DoubleUnaryOperator loss) {
    return IntStream.range(0, 64 * chances.length)
        .mapToDouble(
            guess ->
                IntStream.range(0, chances.length)
                    .mapToDouble(t -> chances[t] * loss.applyAsDouble(guess / 64.0 - t))
                    .sum())
        .min()
        .orElseThrow();
  }

  private static void assertLaws(
      PlaceSolver solver, int[] counts, int changes, int tau, LogEvidence evidence) {
    int[][] places = new int[(int) Math.pow(tau, changes)][changes];
    double[] logs = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      for (int k = 0, start = 0, digits = i; k <= changes; k++, digits /= tau) {
        int end = k < changes ? start + 1 + digits % tau : counts.length;
        logs[i] +=
            evidence.of(k, Arrays.stream(counts, start, end).asDoubleStream().sum(), end - start);
        if (k < changes) {
          places[i][k] = end;
        }
        start = end;
      }
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    double total = Arrays.stream(logs).map(log -> Math.exp(log - top)).sum();
    List<PlaceLaw> laws = solver.laws(counts);
    assertThat(laws).hasSize(changes);
    for (int k = 0; k < changes; k++) {
      double[] expected = new double[(k + 1) * (tau - 1) + 1];
      for (int i = 0; i < places.length; i++) {
        expected[places[i][k] - k - 1] += Math.exp(logs[i] - top) / total;
      }
      assertThat(laws.get(k).probabilities()).containsExactly(expected, within(1e-7));
    }
  }
}
