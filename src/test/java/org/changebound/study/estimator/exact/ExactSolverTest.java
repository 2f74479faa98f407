package org.changebound.study.estimator.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.GammaPrior;
import org.changebound.model.Model;
import org.changebound.numeric.Matrices;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExactSolverTest {
  static List<JsonNode> series() {
    return Reference.cases(Reference.file("estimators"));
  }

  @ParameterizedTest(name = "series {index}")
  @MethodSource("series")
  void matchesTheReference(JsonNode expected) {
    ExactSolver solver =
        solved(Reference.model(expected), Reference.as(expected.get("counts"), int[].class), 1000);
    assertThat(solver.map())
        .containsExactly(Reference.as(expected.get("map"), double[].class), within(1e-9));
    assertThat(solver.posteriorMean())
        .containsExactly(Reference.as(expected.get("posteriorMean"), double[].class), within(1e-9));
  }

  @Property(tries = 400, seed = "1")
  void equalsEnumeration(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 4, 6, 0.3, 50);
    assertEqualsEnumeration(model, draw(model, seed), 1e-9);
  }

  @Test
  void countsPastTheTablesEqualEnumeration() {
    Model model = Model.of(40, List.of(1e5, 1.002e5), 2);
    assertEqualsEnumeration(model, draw(model, 1), 1e-5);
  }

  /** Empty segments without a peak, and counts on both sides of where the series takes over. */
  @ParameterizedTest
  @CsvSource({
    "1, 30, 0.01, 0.1, 1e-9",
    "1, 30, 0.5, 2, 1e-9",
    "1, 30, 0.3, 1e9, 1e-9",
    "1, 30, 3000, 3, 1e-7",
    "2, 13, 0.1, 0.5, 1e-9",
    "2, 13, 0.5, 1e-3, 1e-7",
    "2, 13, 3000, 3, 1e-7"
  })
  void smallShapesAndLargeCountsEqualEnumeration(
      int changes, int length, double alpha, double beta, double tolerance) {
    Model model = Model.of(length, Collections.nCopies(changes + 1, alpha), beta);
    for (int seed = 0; seed < 60; seed++) {
      assertEqualsEnumeration(model, draw(model, seed), tolerance);
    }
  }

  @Test
  void weightsTooManyToKeepEqualEnumeration() {
    Model model = Model.of(2101, List.of(30.0, 33.0, 30.0), 10);
    assertEqualsEnumeration(model, draw(model, 1), 1e-7);
  }

  @Test
  void tiesGoToTheEarliestChanges() {
    assertThat(solved(Model.of(6, List.of(3.0, 3.0), 1), new int[] {9, 1, 1, 1, 1, 9}, 1).map()[2])
        .isEqualTo(1);
    Model model = new Model(13, 4, List.of(3.0, 3.0, 3.0, 3.0), 0.7);
    assertEqualsEnumeration(model, IntStream.generate(() -> 5).limit(13).toArray(), 1e-9);
  }

  static List<Model> aroundTheTablesEnds() {
    return List.of(
        new Model(36, 8, List.of(6.0, 3.0, 7.0, 12.0), 0.05),
        new Model(36, 8, List.of(6000.1, 6010.2, 6020.3), 3),
        Model.of(36, List.of(6000.1, 6010.2), 6));
  }

  @ParameterizedTest
  @MethodSource("aroundTheTablesEnds")
  void theSizeOfTheTablesChangesNoBit(Model model) {
    assertThat(inLanes(model, 1, draw(model, 1)).posteriorMean())
        .isEqualTo(inLanes(model, 1_000_000, draw(model, 1)).posteriorMean());
    assertThat(solved(model, draw(model, 1), 1).posteriorMean())
        .isEqualTo(solved(model, draw(model, 1), 1_000_000).posteriorMean());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aTrialAllocatesNothing(int changes) {
    Model model = Model.of(24, Collections.nCopies(changes + 1, 4.0), 0.5);
    var source = new PriorSampler(model, 1, Sampling.IMPORTANCE);
    ExactSolver solver = ExactSolver.of(model, 1_000_000, Heartbeat.NONE);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    // The first round fills the tables.
    for (int round = 0; round < 2; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int trial = 0; trial < 20_000; trial++) {
        source.draw(trial);
        solver.solve(source.counts());
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isLessThan(20_000);
  }

  private static int[] draw(Model model, long seed) {
    var source = new PriorSampler(model, seed, Sampling.PLAIN);
    source.draw(0);
    return source.counts();
  }

  private static ExactSolver solved(Model model, int[] counts, long expectedSeries) {
    ExactSolver solver = ExactSolver.of(model, expectedSeries, Heartbeat.NONE);
    solver.solve(counts);
    return solver;
  }

  private static void assertEqualsEnumeration(Model model, int[] counts, double tolerance) {
    int changes = model.changes();
    long[] sums = new long[counts.length + 1];
    Arrays.setAll(sums, t -> t == 0 ? 0 : sums[t - 1] + counts[t - 1]);
    List<int[]> placements = Placements.all(model.length(), changes, model.tau());
    double[] masses = new double[placements.size()];
    double[] scores = new double[placements.size()];
    double[][] means = new double[placements.size()][model.dimension()];
    for (int p = 0; p < masses.length; p++) {
      int[] edges = placements.get(p);
      for (int k = 0; k <= changes; k++) {
        double shape = model.alpha().get(k) + (double) (sums[edges[k + 1]] - sums[edges[k]]);
        double exposure = model.beta() + edges[k + 1] - edges[k];
        masses[p] +=
            Placements.logEvidence(
                GammaPrior.of(model, k),
                (double) (sums[edges[k + 1]] - sums[edges[k]]),
                edges[k + 1] - edges[k]);
        scores[p] += shape <= 1 ? 0 : (shape - 1) * (Math.log((shape - 1) / exposure) - 1);
        means[p][k] = shape / exposure;
        if (k < changes) {
          means[p][changes + 1 + k] = edges[k + 1];
        }
      }
    }
    double[] mean = new double[model.dimension()];
    double[] probabilities = Placements.probabilities(masses);
    IntStream.range(0, masses.length)
        .forEach(p -> Matrices.addScaled(mean, probabilities[p], means[p], mean.length));
    double[][] covariance = new double[mean.length][mean.length];
    double[] placementVariance = new double[mean.length];
    for (int p = 0; p < masses.length; p++) {
      for (int i = 0; i < mean.length; i++) {
        placementVariance[i] += probabilities[p] * Math.pow(means[p][i] - mean[i], 2);
        for (int j = 0; j < mean.length; j++) {
          covariance[i][j] += probabilities[p] * (means[p][i] - mean[i]) * (means[p][j] - mean[j]);
        }
        if (i <= changes) {
          covariance[i][i] +=
              probabilities[p]
                  * means[p][i]
                  / (model.beta() + placements.get(p)[i + 1] - placements.get(p)[i]);
        }
      }
    }
    int best = Placements.earliestBest(scores);
    double[] map = means[best];
    for (int k = 0; k <= changes; k++) {
      map[k] =
          Math.max(
              0,
              map[k] - 1 / (model.beta() + placements.get(best)[k + 1] - placements.get(best)[k]));
    }

    for (Posterior solver :
        LaneSolver.suits(model)
            ? List.of(solved(model, counts, 1000), inLanes(model, 1000, counts))
            : List.of(solved(model, counts, 1000))) {
      assertThat(solver.map()).containsExactly(map, within(tolerance));
      assertThat(solver.posteriorMean())
          .containsExactly(mean, within(tolerance * Math.max(1, mean[0] / 100)));
      double[][] found = solver.posteriorCovariance();
      for (int i = 0; i < mean.length; i++) {
        assertThat(solver.placementVariance()[i])
            .isCloseTo(placementVariance[i], within(tolerance * (1 + placementVariance[i])));
        for (int j = 0; j < mean.length; j++) {
          assertThat(found[i][j])
              .isCloseTo(
                  covariance[i][j],
                  within(tolerance * Math.sqrt((1 + covariance[i][i]) * (1 + covariance[j][j]))));
        }
      }
    }
  }

  /** Solves some series together, and answers for the last. */
  private static Posterior inLanes(Model model, long expectedSeries, int[]... series) {
    var solver = new LaneSolver(model, expectedSeries);
    IntStream.range(0, series.length).forEach(lane -> solver.load(lane, series[lane]));
    solver.solve();
    solver.select(series.length - 1);
    return solver;
  }

  @Property(tries = 40, seed = "2")
  void neitherItsLaneNorItsNeighboursNorTheTablesChangeABitOfASeries(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 4, 9, 0.3, 500);
    int[][] series =
        IntStream.range(0, 1 + Math.floorMod(seed, 100))
            .mapToObj(i -> draw(model, i))
            .toArray(int[][]::new);
    Posterior alone = inLanes(model, 1, series[series.length - 1]);
    Posterior among = inLanes(model, 100_000, series);
    assertThat(among.map()).isEqualTo(alone.map());
    assertThat(among.posteriorMean()).isEqualTo(alone.posteriorMean());
    assertThat(among.posteriorCovariance()).isDeepEqualTo(alone.posteriorCovariance());
    assertThat(among.placementVariance()).isEqualTo(alone.placementVariance());
  }

  /** Too many placements to enumerate. One solver leaves steps out, and the other does not. */
  @ParameterizedTest
  @CsvSource({
    "50, 3, 0.01, 1e-4",
    "50, 3, 1e6, 1e9",
    "50, 3, 1e7, 1e3",
    "12, 10, 3, 0.2",
    "12, 10, 300, 30",
    "3, 26, 0.05, 1e-6"
  })
  void theTwoRecursionsAgreeOnLongAndExtremeChains(
      int changes, int tau, double alpha, double beta) {
    Model model = new Model(changes * tau + 2, tau, Collections.nCopies(changes + 1, alpha), beta);
    for (int seed = 0; seed < 20; seed++) {
      Posterior pruned = solved(model, draw(model, seed), 1000);
      Posterior whole = inLanes(model, 1000, draw(model, seed));
      double tolerance = 1e-9 + 1e-13 * Arrays.stream(draw(model, seed)).asDoubleStream().sum();
      for (int i = 0; i < model.dimension(); i++) {
        double mean = whole.posteriorMean()[i];
        assertThat(pruned.posteriorMean()[i])
            .isFinite()
            .isCloseTo(mean, within(tolerance * (1 + mean)));
        double variance = whole.posteriorCovariance()[i][i];
        assertThat(pruned.posteriorCovariance()[i][i])
            .isFinite()
            .isCloseTo(variance, within(tolerance * (1 + variance + mean * mean)));
      }
    }
  }

  @Test
  void theEvidenceIsTheMeanLikelihoodUnderThePrior() {
    var prior = new GammaDistribution(2.5, 1 / 0.7);
    double integral =
        new SimpsonIntegrator()
            .integrate(
                1 << 22,
                rate -> prior.density(rate) * Math.pow(rate, 9) * Math.exp(-4 * rate),
                0,
                30);
    assertThat(Placements.logEvidence(new GammaPrior(2.5, 0.7), 9, 4))
        .isCloseTo(Math.log(integral), within(1e-6));
  }
}
