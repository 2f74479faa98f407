package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StatisticsTest {
  private record KnownTrial(@Override int[] counts, @Override double[] truth) implements Trial {}

  private static final Model EASY = Model.of(80, List.of(3.0, 6.0), 0.2);
  private static final Model TWENTY_DB = Model.of(80, List.of(3.0, 33.0), 0.2);

  @Test
  void sumsGiveTheMatrixAndTheStandardError() {

    var sums = SquaredError.empty(EASY);
    var trial = new KnownTrial(new int[0], new double[] {0, 0, 10});
    SquaredError.add(trial, new double[] {1, 2, 13}, Averaging.PLAIN, sums);
    SquaredError.add(trial, new double[] {-1, 0, 11}, Averaging.PLAIN, sums);
    var tally = new TrackSums(2, sums, Map.of(), Reasons.NONE, Reasons.NONE);
    assertThat(tally.errorMatrix()).isDeepEqualTo(new double[][] {{1, 1, 1}, {1, 2, 3}, {1, 3, 5}});
    assertThat(tally.accuracy(plan(EASY, 2), Parameter.change(EASY, 0)).standardError())
        .isEqualTo(4);
  }

  @Test
  void seeingNoErrorIsFlaggedWithAnUpperLimitAboveTheTruth() {
    TrialPlan plan = plan(TWENTY_DB, 2000);
    Accuracy accuracy = Studies.tally(plan).of(0).accuracy(plan, Parameter.change(EASY, 0));
    assertThat(accuracy.mse()).isZero();
    assertThat(accuracy.fewErrors()).isTrue();
    assertThat(accuracy.standardError()).isNull();
    assertThat(accuracy.high()).isGreaterThan(0.0112);
  }

  /**
   * One series in 200,000 has a middle segment of one sample without a count, and those carry half
   * of t1's error, whose RMSE is 0.0083.
   */
  @ParameterizedTest
  @EnumSource(Sampling.class)
  void anAverageOfSlightDoubtsIsFlaggedAndItsIntervalHoldsTheTruth(Sampling sampling) {
    Model model = Model.of(20, List.of(0.01, 1e6, 0.01), 1e5);
    for (long seed = 1; seed <= 10; seed++) {
      Accuracy accuracy = averaged(model, sampling, seed);
      assertThat(accuracy.fewErrors()).isTrue();
      assertThat(0.0083).isBetween(accuracy.low(), accuracy.high());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"IMPORTANCE", "TARGETED"})
  void rareErrorsThatWeightedSamplingHasFoundAreTrusted(Sampling sampling) {
    Accuracy accuracy = averaged(TWENTY_DB, sampling, 1);
    assertThat(20_000 * accuracy.mse()).isLessThan(Accuracy.TRUSTED_ERRORS);
    assertThat(accuracy.fewErrors()).isFalse();
  }

  /** Long runs give t3 a mean square error of 0.00175, of which a short one sees three quarters. */
  @Test
  void rareErrorsAmongSeveralChangesAreNotTrustedToTargetedSampling() {
    var model = new Model(32, 6, List.of(16_300.0, 15_000.0, 16_400.0, 503.0, 15_800.0), 1200);
    for (long seed = 1; seed <= 5; seed++) {
      var plan =
          Studies.plan(
              model, EstimatorRegistry.EXACT, Sampling.TARGETED, Averaging.POSTERIOR, seed, 5000);
      Accuracy accuracy = Studies.tally(plan).of(1).accuracy(plan, Parameter.change(model, 2));
      assertThat(accuracy.fewErrors()).isTrue();
      assertThat(Math.sqrt(0.00175)).isBetween(accuracy.low(), accuracy.high());
    }
  }

  @Test
  void onlyAnIntervalThatIsThreeStandardErrorsShortLiesUnderAFloor() {
    var accuracy = new Accuracy(1, 0.01, 0.99, 1.01, false);
    assertThat(accuracy.liesUnder(1.03)).isFalse();
    assertThat(accuracy.liesUnder(1.04)).isTrue();
    assertThat(new Accuracy(1, 0.01, 0.99, 2, true).liesUnder(3.9)).isFalse();
    assertThat(new Accuracy(0, null, 0, 2, true).liesUnder(4.1)).isTrue();
    assertThat(new Accuracy(1, 0.0, 1, 1, false).liesUnder(1.001)).isFalse();
  }

  private static Accuracy averaged(Model model, Sampling sampling, long seed) {
    var plan =
        Studies.plan(
            model,
            List.of(EstimatorRegistry.POSTERIOR_MEAN),
            sampling,
            Averaging.POSTERIOR,
            seed,
            20_000);
    return Studies.tally(plan).of(0).accuracy(plan, Parameter.change(model, 0));
  }

  @Test
  void aPointWithFewErrorsNeverStopsEarly() {
    TrialPlan plan = plan(TWENTY_DB, 40_960);
    TrialProgress progress =
        new BatchMerger(
                plan, Pace.STEADY, new StoppingRule(0.9, new double[3]), TrialProgress.none(plan))
            .add(Studies.batches(plan, 0, 10));
    assertThat(progress.of(Track.of(0)).precise()).isFalse();
    assertThat(progress.trials()).isEqualTo(40_960);
  }

  @Property(tries = 10, seed = "1")
  void batchesInAnyOrderAndRepeatedStopAtTheFirstPreciseOne(@ForAll long seed) {
    TrialPlan plan = plan(EASY, 40_000);
    List<TaskResult.Tallies> batches =
        new ArrayList<>(IntStream.range(0, 10).mapToObj(i -> Studies.batches(plan, i, 1)).toList());
    var rule = new StoppingRule(0.04, new double[3]);
    TrialProgress expected = TrialProgress.none(plan);
    var neverStopping = new BatchMerger(plan, Pace.STEADY, null, expected);
    for (int i = 0; !rule.isMetBy(expected, plan.tracks(), plan); i++) {
      expected = neverStopping.add(batches.get(i));
    }
    assertThat(expected.trials()).isBetween(8192L, 32_768L);

    batches.addAll(List.copyOf(batches));
    Collections.shuffle(batches, new Random(seed));
    var merger =
        new BatchMerger(
            plan, Pace.STEADY, new StoppingRule(0.04, new double[3]), TrialProgress.none(plan));
    TrialProgress last = batches.stream().map(merger::add).toList().get(batches.size() - 1);
    assertThat(last.tracks().values()).hasSize(2).allMatch(TrackProgress::precise);
    assertThat(Json.compact(last.total())).isEqualTo(Json.compact(expected.total()));
  }

  private static TrialPlan plan(Model model, long trials) {
    return Studies.plan(model, EstimatorRegistry.EXACT, Sampling.PLAIN, Averaging.PLAIN, 1, trials);
  }
}
