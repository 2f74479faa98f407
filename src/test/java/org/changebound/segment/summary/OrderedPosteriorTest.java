package org.changebound.segment.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.segment.fit.PoissonCheck;
import org.changebound.segment.series.Observations;
import org.changebound.study.estimator.exact.Placements;
import org.junit.jupiter.api.Test;

class OrderedPosteriorTest {
  @Property(tries = 300, seed = "1")
  void equalsEnumeration(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int rows = random.nextInt(4, 13);
    // Huge jumps push the lower layers of the recursion into their logarithmic fall-back.
    int[] levels = {1, 6, random.nextBoolean() ? 12 : 3000};
    boolean uneven = random.nextBoolean();
    double[] exposure = random.doubles(rows).map(u -> u < 0.15 ? 0 : uneven ? 2 * u : 1).toArray();
    long[] counts =
        Arrays.stream(exposure)
            .mapToLong(e -> e == 0 ? 0 : random.nextInt(levels[random.nextInt(3)]))
            .toArray();
    Integer tau = random.nextBoolean() ? null : random.nextInt(1, 4);
    var prior =
        new SegmentPrior(
            random.nextDouble(0.2, 4),
            random.nextDouble(0.05, 2),
            tau,
            random.nextBoolean() ? 1 : 2.5);
    int most = Math.min(4, (rows - 1) / (prior.tau() == null ? 1 : prior.tau()));
    var data = new Observations(counts, exposure);

    double[] evidence = new double[most + 1];
    for (int changes = 0; changes <= most; changes++) {
      evidence[changes] =
          assertEqualsEnumeration(data, prior, changes, 1e-5) + changes * Math.log(0.25);
    }
    Segmentation inferred = OrderedPosterior.segment(data, prior, 0, most, done -> {});
    assertThat(
            inferred.numberOfChanges().values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(Placements.probabilities(evidence), within(1e-8));
    assertThat(inferred.changes()).hasSize(Placements.earliestBest(evidence));
  }

  @Test
  void pooledPlacementsMoveARatesIntervalByUnderOnePerMille() {
    assertEqualsEnumeration(poisson(1, 520, row -> 3), new SegmentPrior(1, 0.3, null, 1), 2, 1e-3);
  }

  @Test
  void changesAreNotMistakenForDispersion() {
    assertThat(PoissonCheck.dispersion(poisson(1, 200, row -> row / 10 % 2 == 0 ? 5 : 80)))
        .isEqualTo(1);
  }

  @Test
  void scaledCountsShowTheirFactorAndDispersion() {
    Observations plain = poisson(1, 2000, row -> 20);
    var scaled =
        new Observations(Arrays.stream(plain.counts()).map(n -> 5 * n).toArray(), plain.exposure());
    assertThat(PoissonCheck.commonFactor(scaled)).isEqualTo(5);
    assertThat(PoissonCheck.dispersion(scaled)).isCloseTo(5, withinPercentage(15));
  }

  private static Observations poisson(long seed, int rows, IntToDoubleFunction rate) {
    var random = new SplitMix64(seed);
    long[] counts =
        IntStream.range(0, rows)
            .mapToLong(row -> PoissonSampler.of(random, rate.applyAsDouble(row)).sample())
            .toArray();
    return new Observations(counts, DoubleStream.generate(() -> 1).limit(rows).toArray());
  }

  /** Returns the logarithm of the evidence for this number of changes. */
  private static double assertEqualsEnumeration(
      Observations data, SegmentPrior prior, int changes, double tailTolerance) {
    List<int[]> placements =
        Placements.all(data.rows(), changes, Objects.requireNonNullElse(prior.tau(), data.rows()));
    double[][] shapes = new double[changes + 1][placements.size()];
    double[][] exposures = new double[changes + 1][placements.size()];
    double[] logs = new double[placements.size()];
    for (int p = 0; p < logs.length; p++) {
      int[] edges = placements.get(p);
      for (int k = 0; k <= changes; k++) {
        shapes[k][p] =
            prior.alpha()
                + (double) Arrays.stream(data.counts(), edges[k], edges[k + 1]).sum()
                    / prior.dispersion();
        exposures[k][p] =
            prior.beta()
                + Arrays.stream(data.exposure(), edges[k], edges[k + 1]).sum() / prior.dispersion();
        logs[p] += Gamma.logGamma(shapes[k][p]) - shapes[k][p] * Math.log(exposures[k][p]);
        logs[p] += prior.alpha() * Math.log(prior.beta()) - Gamma.logGamma(prior.alpha());
      }
    }
    double[] probabilities = Placements.probabilities(logs);
    ToDoubleFunction<IntToDoubleFunction> mean =
        value ->
            IntStream.range(0, logs.length)
                .mapToDouble(p -> probabilities[p] * value.applyAsDouble(p))
                .sum();

    Segmentation found = OrderedPosterior.segment(data, prior, changes, changes, done -> {});
    int[] best = placements.get(Placements.earliestBest(logs));
    for (int index = 0; index <= changes; index++) {
      int k = index;
      Segmentation.Rate rate = found.rates().get(k);
      assertThat(rate.mean())
          .isCloseTo(
              mean.applyAsDouble(p -> shapes[k][p] / exposures[k][p]), withinPercentage(1e-6));
      DoubleUnaryOperator below =
          x -> mean.applyAsDouble(p -> Gamma.regularizedGammaP(shapes[k][p], x * exposures[k][p]));
      assertThat(below.applyAsDouble(rate.low())).isCloseTo(0.025, within(tailTolerance));
      assertThat(below.applyAsDouble(rate.high())).isCloseTo(0.975, within(tailTolerance));
      if (k < changes) {
        ChangeLocation change = found.changes().get(k);
        IntToDoubleFunction upTo =
            row -> mean.applyAsDouble(p -> placements.get(p)[k + 1] <= row ? 1 : 0);
        assertThat(change.lastRow()).isEqualTo(best[k + 1]);
        assertThat(change.probability())
            .isCloseTo(
                upTo.applyAsDouble(best[k + 1]) - upTo.applyAsDouble(best[k + 1] - 1),
                within(1e-8));
        assertThat(change.meanRow())
            .isCloseTo(mean.applyAsDouble(p -> placements.get(p)[k + 1]), within(1e-8));
        assertThat(0.025)
            .isBetween(
                upTo.applyAsDouble(change.low() - 1) - 1e-9,
                upTo.applyAsDouble(change.low()) + 1e-9);
        assertThat(0.975)
            .isBetween(
                upTo.applyAsDouble(change.high() - 1) - 1e-9,
                upTo.applyAsDouble(change.high()) + 1e-9);
      }
    }
    return Placements.logSum(logs) - Math.log(logs.length);
  }
}
