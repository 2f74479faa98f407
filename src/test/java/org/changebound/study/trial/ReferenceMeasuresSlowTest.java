package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.estimate.ChangeDetector;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The measures and the best possible against independent NumPy code. */
public class ReferenceMeasuresSlowTest {
  static final JsonNode REFERENCE = Reference.file("measures");
  private static final String MEASURES =
      "measures = [alarms, count-error, right-count, f1, hausdorff, signal-mse, hits, bias, mae, rmse]";
  // Some hundred values are compared.
  private static final double STANDARD_ERRORS = 3.5;

  static List<JsonNode> scenarios() {
    return Reference.cases(REFERENCE.get("scenarios"));
  }

  static List<JsonNode> bestPossible() {
    return Reference.cases(REFERENCE.get("bestPossible"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("scenarios")
  void peltAndLikelihoodHaveTheReferenceValues(JsonNode entry) {
    TrialPlan plan =
        plan(
            "scenarios = [" + entry.get("scenario") + "], estimators = [pelt, likelihood]",
            entry,
            12_000,
            1);
    List<MeasuredValue> values = Studies.values(plan, Studies.tally(plan));

    assertAgree(values, 0, entry.at("/methods/pelt"));
    if (entry.get("methods").has("likelihood")) {
      assertAgree(values, 1, entry.at("/methods/likelihood"));
    }
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("bestPossible")
  void soHasTheBestPossible(JsonNode entry) {
    JsonNode model = entry.get("model");
    List<String> studies =
        model.has("rates")
            ? List.of("scenarios = [" + model + "]")
            : Stream.of("plain", "importance", "targeted")
                .map(each -> "model = " + model + ", sampling = " + each)
                .toList();
    for (String study : studies) {
      TrialPlan plan = plan(study + ", estimators = [likelihood]", entry, 8000, 1);

      assertAgree(Studies.values(plan, Studies.tally(plan)), 1, entry.get("best"));
    }
  }

  /** The first has a share of 0.999 and errors with a long tail, and the second has rare alarms. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theIntervalsOfSmallStudiesHoldTheReferenceValues(int index) {
    JsonNode entry = scenarios().get(index);
    JsonNode expected = entry.at("/methods/pelt");
    int repeats = 300;
    Map<String, Integer> held = new TreeMap<>();
    for (int seed = 0; seed < repeats; seed++) {
      TrialPlan plan =
          plan(
              "scenarios = [" + entry.get("scenario") + "], estimators = [pelt]", entry, 100, seed);
      for (MeasuredValue value : Studies.values(plan, Studies.tally(plan))) {
        double truth = expected.get(keyOf(value)).get("value").asDouble();
        double shown = value.measure().equals(MeasureRegistry.RMSE) ? Math.sqrt(truth) : truth;
        held.merge(
            keyOf(value),
            value.found().low() <= shown && shown <= value.found().high() ? 1 : 0,
            Integer::sum);
      }
    }

    // Three standard errors under 95%.
    assertThat(held)
        .hasSize(expected.size())
        .allSatisfy(
            (name, count) -> assertThat(count).as(name).isGreaterThan((int) (0.912 * repeats)));
  }

  /** Names the same places whatever the counts. */
  public static final class TwoAndFive implements ChangeDetector {
    @Override
    public Detection detect(int[] counts, Context context) {
      return Detection.of(2, 5);
    }
  }

  /**
   * The second change lies from 2 to 6, with chances of 1, 2, 3, 2 and 1 in 9. One window holds 7
   * of those, and two hold all.
   */
  @Test
  void withSeveralChangesAMethodCanHaveMoreHitsThanTheBest() {
    TrialPlan plan =
        Studies.file(
                "scenarios = [{ length = 8, rates = [3, 3, 3], tau = 3 }], measures = [hits], margin = 1, trials = 500",
                "estimators=[\"" + TwoAndFive.class.getName() + "\"]")
            .study()
            .planAt(0);

    assertThat(
            Studies.values(plan, Studies.tally(plan)).stream()
                .mapToDouble(each -> each.found().value())
                .toArray())
        .containsExactly(new double[] {1, 1, 1, 7.0 / 9}, within(1e-12));
  }

  private static TrialPlan plan(String study, JsonNode entry, int trials, int seed) {
    return Studies.file(
            study + ", " + MEASURES,
            "margin=" + entry.get("margin"),
            "trials=" + trials,
            "seed=" + seed)
        .study()
        .planAt(0);
  }

  private static String keyOf(MeasuredValue value) {
    return (value.measure().name().replace("rmse", "mse") + " " + value.parameter()).strip();
  }

  private static void assertAgree(List<MeasuredValue> values, int column, JsonNode expected) {
    List<MeasuredValue> own = values.stream().filter(each -> each.column() == column).toList();
    assertThat(own).hasSize(expected.size()).isNotEmpty();
    for (MeasuredValue value : own) {
      boolean root = value.measure().equals(MeasureRegistry.RMSE);
      double found = value.found().value();
      double error = value.found().standardError() * (root ? 2 * found : 1);
      JsonNode reference = expected.get(keyOf(value));
      assertThat(root ? found * found : found)
          .as(keyOf(value))
          .isCloseTo(
              reference.get("value").asDouble(),
              within(STANDARD_ERRORS * Math.hypot(error, reference.get("stdError").asDouble())));
    }
  }
}
