package org.changebound.study.bound.certified;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.base.Heartbeat;
import org.changebound.model.GammaPrior;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.estimator.exact.Placements;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.trial.scenario.HardChangeProposal;
import org.changebound.study.trial.scenario.PriorSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NumericalMarginTest {
  static List<Model> models() {
    return List.of(
        Model.of(16, List.of(3.0, 6.0, 3.0, 6.0), 0.2),
        Model.of(16, List.of(3.0, 33.0, 363.0, 3993.0), 0.2),
        Model.of(40, List.of(3.0, 33.0), 0.2),
        Model.of(13, List.of(0.01, 2.0, 0.3), 0.01),
        Model.of(13, List.of(1e7, 1e7, 1e7), 1),
        new Model(100_000, 5, List.of(1e7, 1e7, 1e7), 1));
  }

  /** Relative to each variance, however small: a rare error's floor is made of small ones. */
  @ParameterizedTest
  @MethodSource("models")
  void noSolversVarianceIsTooHighOnceItIsTakenOff(Model model) {
    PriorSampler source =
        new HardChangeProposal(model, HardChangeProposal.evenShares(model)).source();
    var margin = new NumericalMargin(model);
    ExactSolver single = ExactSolver.of(model, 1, Heartbeat.NONE);
    var lanes = new LaneSolver(model, 1);
    double allowed = 0;
    double exact = 0;
    for (int trial = 0; trial < (model.length() > 100 ? 30 : 300); trial++) {
      source.draw(trial);
      single.solve(source.counts());
      lanes.load(0, source.counts());
      lanes.solve();
      lanes.select(0);
      for (Parameter change : Parameter.changes(model)) {
        double truth = variance(model, source.counts(), change.ordinal());
        for (Posterior solver : List.of(single, lanes)) {
          double value =
              margin.factor(source.truth())
                  * NumericalMargin.lowered(solver.placementVariance()[change.index()]);
          assertThat(value).isLessThanOrEqualTo(truth);
          allowed += value;
          exact += truth;
        }
      }
    }
    // Only a total count near 1e12 costs much.
    assertThat(allowed / exact).isGreaterThan(model.length() > 100 ? 0.9 : 0.999);
  }

  /** By enumeration, from an evidence that keeps its digits, as a sum of positive terms. */
  private static double variance(Model model, int[] counts, int change) {
    long[] sums = new long[counts.length + 1];
    Arrays.setAll(sums, t -> t == 0 ? 0 : sums[t - 1] + counts[t - 1]);
    double level = (1.0 + (double) sums[counts.length]) / counts.length;
    List<int[]> placements = Placements.all(model.length(), model.changes(), model.tau());
    double[] chances =
        Placements.probabilities(
            placements.stream()
                .mapToDouble(
                    edges ->
                        IntStream.rangeClosed(0, model.changes())
                            .mapToDouble(
                                k ->
                                    GammaPrior.of(model, k)
                                        .logEvidenceOver(level, edges[k + 1] - edges[k])
                                        .applyAsDouble(
                                            (double) (sums[edges[k + 1]] - sums[edges[k]])))
                            .sum())
                .toArray());
    double[] byPlace = new double[(change + 1) * model.tau() + 1];
    IntStream.range(0, chances.length)
        .forEach(p -> byPlace[placements.get(p)[change + 1]] += chances[p]);
    double variance = 0;
    for (int a = 0; a < byPlace.length; a++) {
      for (int b = 0; b < a; b++) {
        variance += byPlace[a] * byPlace[b] * (a - b) * (a - b);
      }
    }
    return variance;
  }
}
