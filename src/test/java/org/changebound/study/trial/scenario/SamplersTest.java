package org.changebound.study.trial.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.changebound.model.Model;
import org.changebound.numeric.Matrices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each chi-square test here would fail a correct sampler once in 10,000 seeds. */
class SamplersTest {
  private static final double FALSE_ALARM = 1e-4;
  private static final Model MODEL = new Model(30, 7, List.of(0.4, 3.0, 40.0), 0.5);

  @ParameterizedTest
  @ValueSource(
      doubles = {0.01, 0.249, 0.25, 1, 3.7, 15.24, 62.1, 200.9, 511.99, 512, 700.3, 1e4, 1e6})
  void countsArePoisson(double rate) {
    var law = new PoissonDistribution(rate);
    int[] edges =
        DoubleStream.concat(
                DoubleStream.of(2e-5, 1e-3, 0.999, 1 - 2e-5),
                IntStream.range(1, 100).mapToDouble(i -> i / 100.0))
            .mapToInt(law::inverseCumulativeProbability)
            .filter(edge -> law.cumulativeProbability(edge) < 1 - 1e-5)
            .distinct()
            .sorted()
            .toArray();
    long[] observed = new long[edges.length + 1];
    var stream = new TrialStream(1, MODEL);
    var sampler = new SegmentSampler(stream);
    int[] counts = new int[13];
    for (int trial = 0; trial < 200_000; trial++) {
      stream.startTrial(trial);
      // Short segments of either parity, since their ends are where a sampler would slip.
      int split = trial % counts.length;
      sampler.fill(rate, counts, 0, split);
      sampler.fill(rate, counts, split, counts.length);
      for (int count : counts) {
        int found = Arrays.binarySearch(edges, count);
        observed[found < 0 ? -found - 1 : found]++;
      }
    }
    double[] expected = new double[observed.length];
    Arrays.setAll(
        expected,
        i ->
            (i < edges.length ? law.cumulativeProbability(edges[i]) : 1)
                - (i == 0 ? 0 : law.cumulativeProbability(edges[i - 1])));
    assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isGreaterThan(FALSE_ALARM);
  }

  @Test
  void ratesAndStepsFollowThePrior() {
    var source = new PriorSampler(MODEL, 1, Sampling.PLAIN);
    List<GammaDistribution> laws =
        MODEL.alpha().stream()
            .map(shape -> new GammaDistribution(shape, 1 / MODEL.beta()))
            .toList();
    long[][] cells = {new long[50], new long[50], new long[50], new long[49]};
    for (int trial = 0; trial < 100_000; trial++) {
      source.draw(trial);
      double[] truth = source.truth();
      for (int k = 0; k < 3; k++) {
        cells[k][(int) (50 * laws.get(k).cumulativeProbability(truth[k]))]++;
      }
      cells[3][(int) (7 * (truth[3] - 1) + truth[4] - truth[3] - 1)]++;
    }
    for (long[] observed : cells) {
      double[] even = DoubleStream.generate(() -> 1).limit(observed.length).toArray();
      assertThat(new ChiSquareTest().chiSquareTest(even, observed)).isGreaterThan(FALSE_ALARM);
    }
  }

  @Test
  void importanceWeightsAreBoundedAndRestoreThePrior() {
    var source = new PriorSampler(MODEL, 1, Sampling.IMPORTANCE);
    int trials = 400_000;
    double[] sums = new double[5];
    double heaviest = 0;
    for (int trial = 0; trial < trials; trial++) {
      source.draw(trial);
      double[] truth = source.truth();
      double[] values = {
        1, truth[1], truth[2], truth[3] == 1 ? 1 : 0, truth[4] - truth[3] == 7 ? 1 : 0
      };
      Matrices.addScaled(sums, source.weight() / trials, values, sums.length);
      heaviest = Math.max(heaviest, source.weight());
    }
    assertThat(heaviest).isBetween(1.5, 2.0);
    // The tolerances are about four standard errors.
    double[] expected = {1, 6, 80, 1 / 7.0, 1 / 7.0};
    double[] percent = {0.6, 0.8, 0.6, 2, 2};
    for (int i = 0; i < sums.length; i++) {
      assertThat(sums[i]).isCloseTo(expected[i], withinPercentage(percent[i]));
    }
  }

  @ParameterizedTest
  @EnumSource(Sampling.class)
  void aTrialDependsOnItsNumberAndSeedAlone(Sampling sampling) {
    var used = new PriorSampler(MODEL, 1, sampling);
    LongStream.range(0, 50).forEach(used::draw);
    var fresh = new PriorSampler(MODEL, 1, sampling);
    var reseeded = new PriorSampler(MODEL, 2, sampling);
    List.of(used, fresh, reseeded).forEach(source -> source.draw(17));
    assertThat(used.counts()).isEqualTo(fresh.counts()).isNotEqualTo(reseeded.counts());
    assertThat(used.truth()).isEqualTo(fresh.truth());
  }
}
