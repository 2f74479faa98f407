package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.schedule.BoundPlan;
import org.changebound.study.schedule.Task;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CertifiedFloorSlowTest {
  private static final Bound CERTIFIED = BoundRegistry.parse("certified");
  private static final Model MODEL = new Model(40, 12, List.of(4.0, 9.0, 5.0), 1);

  @Property(tries = 10, seed = "1")
  void tinyModelsLieJustUnderFullEnumeration(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(4) == 0 ? 1 : 2;
    List<Double> alpha = random.doubles(changes + 1, 0.3, 4).boxed().toList();
    var model = new Model(changes + 3, 4 - changes, alpha, random.nextDouble(5, 9));
    double[] truth = Enumeration.placementError(model, changes == 2 ? 9 : 14);
    double[] known = KnownChangesFloor.mse(model);
    BoundValue.Statistical found = certify(model, 1);
    assertThat(found.note()).isEmpty();
    for (Parameter parameter : Parameter.all(model)) {
      double least =
          truth[parameter.index()] + (parameter.isChange() ? 0 : known[parameter.ordinal()]);
      Certificate each = found.certificate(parameter).orElseThrow();
      assertThat(Math.sqrt(least / each.floor())).isBetween(1.0, 1.016);
      assertThat(each.estimate()).isCloseTo(least, within(4 * each.standardError() + 1e-4 * least));
    }
  }

  /** One change at 15 and 20 dB, and two and three changes. */
  static List<JsonNode> referenceStudies() {
    return Reference.cases(Reference.file("studies")).subList(5, 9);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("referenceStudies")
  void itIsCloseUnderAnIndependentSimulation(JsonNode study) {
    Model model = Reference.model(study);
    BoundValue.Statistical found = certify(model, 1);
    for (Parameter parameter : Parameter.all(model)) {
      double least = study.at("/posteriorMean/mse").get(parameter.index()).asDouble();
      double noise = study.at("/posteriorMean/stdError").get(parameter.index()).asDouble();
      Certificate each = found.certificate(parameter).orElseThrow();
      assertThat(each.floor()).isBetween((least - 3 * noise) / 1.02 / 1.02, least + 3 * noise);
      assertThat(each.estimate())
          .isCloseTo(least, within(4 * Math.hypot(noise, each.standardError())));
    }
  }

  /** The last digits of beta change the stream, and nothing else that could be seen. */
  @Test
  void overManyStreamsTheStandardErrorIsCalibratedAndNoFloorIsTooHigh() {
    var model = new Model(5, 2, List.of(1.0, 4.0, 0.5), 3);
    double least = Enumeration.placementError(model, 13)[3];
    var scores = new SummaryStatistics();
    for (int stream = 1; stream <= 200; stream++) {
      Certificate each =
          certify(new Model(5, 2, model.alpha(), 3 + 1e-12 * stream), 0.001).certificates().get(3);
      assertThat(each.floor()).isBetween(0.9 * least, least);
      scores.addValue((each.estimate() - least) / each.standardError());
    }
    assertThat(scores.getMean()).isCloseTo(0, within(0.25));
    assertThat(scores.getStandardDeviation()).isBetween(0.85, 1.15);
  }

  @Test
  void aLargerBudgetGoesOnToWhatAFreshRunGivesAndLowersNoFloor() {
    BoundValue.Statistical first = certify(MODEL, 0.05);
    assertThat(first.note()).contains("reached its budget");
    List<Task> tasks = new ArrayList<>();
    BoundValue.Statistical topped = certify(MODEL, 0.2, first.kept(), tasks);
    assertThat(Json.compact(topped)).isEqualTo(Json.compact(certify(MODEL, 0.2)));
    assertThat(tasks).anyMatch(task -> task.describe().contains("trials " + first.trials() + "-"));
    assertThat(tasks).noneMatch(task -> task.describe().contains("trials 0-"));
    assertThat(topped.certificates())
        .zipSatisfy(
            first.certificates(),
            (later, earlier) -> assertThat(later.floor()).isGreaterThan(earlier.floor()));

    assertThat(Json.compact(certify(MODEL, 0.05, topped.kept(), tasks)))
        .isEqualTo(Json.compact(first));
  }

  @Test
  void itResumesAfterAnyBatchToTheSameBytes() {
    List<Checkpoint> steps = new ArrayList<>();
    BoundProgress end =
        Studies.finish(
            new BoundPlan(MODEL, 1, 0.05),
            BoundProgress.none(List.of(CERTIFIED)),
            (task, progress) -> steps.addAll(progress.unfinished().values()));
    assertThat(steps).hasSizeGreaterThan(4);
    for (Checkpoint kept : steps) {
      assertThat(Json.compact(certify(MODEL, 0.05, kept, new ArrayList<>())))
          .isEqualTo(Json.compact(end.found().value(CERTIFIED).orElseThrow()));
    }
  }

  @Test
  void itStopsOnceTightHoweverLargeTheBudget() {
    Model easy = Model.of(9, List.of(3.0, 3.0, 3.0), 30);
    BoundValue.Statistical found = certify(easy, 1e6);
    assertThat(found.certificates()).allMatch(each -> each.tight() && each.gap() <= 0.01);
    assertThat(found.trials()).isEqualTo(certify(easy, 1).trials()).isLessThan(100_000);
  }

  @Test
  void anErrorThatWasNeverSeenIsFlaggedAndNotCalledTight() {
    BoundValue.Statistical found = certify(Model.of(12, List.of(3.0, 6.0, 1e5), 1), 0.01);
    assertThat(found.certificates().get(3).floor()).isPositive();
    assertThat(found.certificates().get(4)).isEqualTo(new Certificate(0, 0, 0, true, false));
    assertThat(found.note()).contains("reached its budget");
  }

  @Test
  void fixedChangesLeaveTheKnownChangesFloor() {
    var fixed = new Model(9, 1, List.of(3.0, 6.0, 2.0), 1);
    BoundValue.Statistical found = certify(fixed, 1);
    assertThat(found.certificates())
        .extracting(Certificate::floor)
        .containsExactly(1.5, 3.0, 0.25, 0.0, 0.0);
    assertThat(found.note()).isEmpty();
  }

  @Test
  void aModelTooSlowForTheBudgetIsNotTriedAndSaysWhatItNeeds() {
    Model huge = Model.of(100_000, Collections.nCopies(51, 3.0), 1);
    BoundValue.Statistical found = certify(huge, 1);
    assertThat(found.mse(Parameter.rate(0))).isEmpty();
    assertThat(found.note()).containsPattern("not tried.*certified-budget of \\d{3} or more");
  }

  @Property(tries = 40, seed = "2")
  void onExtremeModelsItIsFiniteAndUnderThePriorsVariance(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(1, 5);
    List<Double> alpha =
        random
            .doubles(changes + 1, Math.log(0.0101), random.nextDouble(0, Math.log(9e6)))
            .map(Math::exp)
            .boxed()
            .toList();
    double scale = Math.exp(random.nextDouble(Math.log(1e-2), Math.log(9e6)));
    Model model =
        Model.of(
            random.nextInt(2, 7) * changes + 1, alpha, Math.max(1, Collections.max(alpha)) / scale);
    BoundValue.Statistical found = certify(model, 0.005);
    for (Parameter parameter : Parameter.all(model)) {
      double prior =
          parameter.isChange()
              ? (parameter.ordinal() + 1) * (model.tau() * model.tau() - 1) / 12.0
              : alpha.get(parameter.ordinal()) / model.beta() / model.beta();
      Certificate each = found.certificate(parameter).orElseThrow();
      assertThat(each.floor()).isBetween(0.0, prior);
      assertThat(each.estimate() + each.standardError()).isFinite();
    }
  }

  private static BoundValue.Statistical certify(Model model, double budget) {
    return certify(model, budget, Checkpoint.EMPTY, new ArrayList<>());
  }

  private static BoundValue.Statistical certify(
      Model model, double budget, Checkpoint kept, List<Task> tasks) {
    return Studies.finish(
            new BoundPlan(model, 1, budget),
            new BoundProgress(new Bounds(Map.of()), Map.of(CERTIFIED, kept), Map.of()),
            (task, progress) -> tasks.add(task))
        .found()
        .first(BoundValue.Statistical.class)
        .orElseThrow();
  }
}
