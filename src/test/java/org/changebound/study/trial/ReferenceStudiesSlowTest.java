package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With about 170 comparisons at 4 standard errors, correct code would fail for one seed in 90. */
class ReferenceStudiesSlowTest {
  static Stream<Arguments> studies() {
    List<JsonNode> all = Reference.cases(Reference.file("studies"));
    // Plain sampling cannot see the errors at 15 and 20 dB.
    Stream<Arguments> plain =
        all.stream()
            .filter(study -> Reference.model(study).alpha().get(1) < 15)
            .map(study -> Arguments.of(Sampling.PLAIN, study));
    return Stream.of(
            plain,
            all.stream().skip(4).map(study -> Arguments.of(Sampling.IMPORTANCE, study)),
            all.stream().map(study -> Arguments.of(Sampling.TARGETED, study)))
        .flatMap(some -> some);
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("studies")
  void meanSquareErrorsMatch(Sampling sampling, JsonNode expected) {
    Model model = Reference.model(expected);
    var plan =
        Studies.plan(
            model,
            EstimatorRegistry.EXACT,
            sampling,
            Averaging.PLAIN,
            1,
            model.changes() == 1 ? 400_000 : 100_000);
    Tally tally = Studies.tally(plan);
    for (int estimator = 0; estimator < 2; estimator++) {
      JsonNode reference = expected.get(estimator == 0 ? "map" : "posteriorMean");
      for (int i = 0; i < model.dimension(); i++) {
        Accuracy found = tally.of(estimator).accuracy(plan, Parameter.all(model).get(i));
        double spread =
            Math.hypot(found.standardError(), reference.get("stdError").get(i).asDouble());
        assertThat(found.mse())
            .isCloseTo(reference.get("mse").get(i).asDouble(), within(4 * spread));
        assertThat(found.fewErrors()).isFalse();
        assertThat(found.high() - found.low()).isLessThan(2 * 0.05 * found.rmse());
      }
    }
  }

  /** Runs that stop at a precision, as --precision makes them. One reference is at 15 dB. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void targetedIntervalsHoldTheReferenceValuesNineteenTimesInTwenty(int index) {
    JsonNode expected = Reference.cases(Reference.file("studies")).get(index);
    Model model = Reference.model(expected);
    int seeds = 150;
    int[] held = new int[model.dimension()];
    for (int seed = 1; seed <= seeds; seed++) {
      var plan =
          Studies.plan(
              model,
              EstimatorRegistry.EXACT,
              Sampling.TARGETED,
              Averaging.POSTERIOR,
              seed,
              100_000);
      TrialProgress progress = TrialProgress.none(plan);
      var rule = new StoppingRule(0.035, new double[held.length]);
      var merger = new BatchMerger(plan, Pace.STEADY, rule, progress);
      for (int batch = 0; !progress.finishes(plan); batch++) {
        progress = merger.add(Studies.batches(plan, batch, 1));
      }
      for (Parameter each : Parameter.all(model)) {
        Accuracy found = progress.total().of(0).accuracy(plan, each);
        double truth = Math.sqrt(expected.at("/map/mse").get(each.index()).asDouble());
        held[each.index()] += found.low() <= truth && truth <= found.high() ? 1 : 0;
      }
    }
    // Three standard errors under 95%, and not so cautious as to be never wrong.
    assertThat(IntStream.of(held)).allSatisfy(count -> assertThat(count).isBetween(134, seeds - 1));
  }

  @Test
  void theFloorOnThePapersModelIsWithinTwoPerCentOfTheTruth() {
    for (JsonNode study : Reference.cases(Reference.file("studies")).subList(0, 6)) {
      Model model = Reference.model(study);
      double floor =
          Studies.bounds(model, 1, "limit").floor(Parameter.change(model, 0)).orElseThrow().mse();
      double truth = study.at("/posteriorMean/mse/2").asDouble();
      double noise = 3 * study.at("/posteriorMean/stdError/2").asDouble();
      assertThat(floor).isBetween((truth - noise) / 1.02 / 1.02, truth + noise);
    }
  }
}
