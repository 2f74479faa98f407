package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.estimate.ChangeDetector;
import org.changebound.model.Parameter;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.PairedRoots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairsTest {

  @Test
  void theDifferencesOfPeltAndLikelihoodAreTheReferenceValues() {
    JsonNode entry = Reference.cases(ReferenceMeasuresSlowTest.REFERENCE.get("scenarios")).get(0);
    TrialPlan plan =
        Studies.file(
                "scenarios = [%s], estimators = [pelt, likelihood], compare-to = likelihood, measures = [f1, hausdorff, signal-mse], margin = 2, trials = 10000"
                    .formatted(entry.get("scenario")))
            .study()
            .planAt(0);
    assertThat(pairs(plan))
        .hasSize(3)
        .allSatisfy(
            pair -> {
              JsonNode expected =
                  entry.at("/methods/pelt less likelihood/" + pair.measure().name());
              // The reference has four times the trials.
              double error = expected.get("stdError").asDouble();
              assertThat(pair.difference().value())
                  .isCloseTo(expected.get("value").asDouble(), within(4 * Math.sqrt(5) * error));
              assertThat(pair.difference().standardError())
                  .isCloseTo(2 * error, within(0.2 * error));
              assertThat(pair.verdict(plan.scenario())).isEqualTo(PairedValue.Verdict.WORSE);
            });
  }

  @Property(tries = 20, seed = "33")
  void theErrorsOfTwoRootsAreThoseOfTheJackknife(@ForAll long seed) {
    var random = new Random(seed);
    int n = 3000;
    double[][] trials = new double[n][];
    double scale = 0.5 + random.nextDouble();
    Arrays.setAll(
        trials,
        i -> {
          double error = random.nextGaussian();
          double other = scale * error + 0.3 * random.nextGaussian();
          return new double[] {error * error, other * other, 0.5 + random.nextDouble()};
        });
    MeanSums[] sums = {new MeanSums(), new MeanSums(), new MeanSums()};
    double[] totals = new double[3];
    for (double[] trial : trials) {
      sums[0].add(0, trial[0], trial[2]);
      sums[1].add(0, trial[1], trial[2]);
      sums[2].add(0, trial[0] - trial[1], trial[2]);
      Arrays.setAll(totals, k -> totals[k] + trial[2] * (k < 2 ? trial[k] : 1));
    }
    var differences = new SummaryStatistics();
    var ratios = new SummaryStatistics();
    for (double[] left : trials) {
      double a = Math.sqrt((totals[0] - left[2] * left[0]) / (totals[2] - left[2]));
      double b = Math.sqrt((totals[1] - left[2] * left[1]) / (totals[2] - left[2]));
      differences.addValue(a - b);
      ratios.addValue(a / b);
    }
    var roots =
        new PairedRoots(
            sums[0].mean(0).orElseThrow(),
            sums[1].mean(0).orElseThrow(),
            sums[2].mean(0).orElseThrow());
    Map.of(differences, roots.difference(100), ratios, roots.ratio(100).orElseThrow())
        .forEach(
            (jackknife, found) -> {
              double error = jackknife.getStandardDeviation() * (n - 1) / Math.sqrt(n);
              assertThat(found.value()).isCloseTo(jackknife.getMean(), within(error / 100));
              assertThat(found.standardError()).isCloseTo(error, within(error / 100));
            });
  }

  /** The place is uniform on 1 to 19, so guessing 9 is exactly as good as guessing 11. */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "importance", "targeted"})
  void equallyGoodMethodsAreSeldomCalledClearlyDifferent(String sampling) {
    int repeats = 200;
    Map<String, Integer> clear = new TreeMap<>();
    for (int seed = 0; seed < repeats; seed++) {
      Study study =
          Studies.file(
                  "model { length = 20, alpha = [3, 9], beta = 1 }, measures = [hits, mae, rmse], trials = 64, compare-to = low, sampling = %s, seed = %s, estimators = [{ name = %s, at = 11 }, { name = %3$s, at = 9, label = low }]"
                      .formatted(sampling, seed, '"' + Guess.class.getName() + '"'))
              .study();
      for (PairedValue pair : pairs(study.planAt(0))) {
        clear.merge(
            pair.measure().name(),
            pair.verdict(study.scenario(0)) == PairedValue.Verdict.UNCLEAR ? 0 : 1,
            Integer::sum);
        if (pair.ratio() != null) {
          clear.merge(
              "ratio", pair.ratio().low() <= 1 && 1 <= pair.ratio().high() ? 0 : 1, Integer::sum);
        }
      }
    }
    // Three standard errors over 5%, and not so cautious as to be never wrong.
    assertThat(clear)
        .hasSize(4)
        .allSatisfy((name, count) -> assertThat(count).as(name).isBetween(1, 19));
  }

  @Test
  void theRatioOfRmsesIsThatOfTheErrorMatricesUnderPosteriorAveraging() {
    TrialPlan plan =
        Studies.file(
                "model { length = 20, alpha = [3, 9], beta = 1 }, averaging = posterior, sampling = importance, compare-to = posterior-mean, trials = 2000")
            .study()
            .planAt(0);
    Tally tally = Studies.tally(plan);
    Parameter change = Parameter.change(plan.model(), 0);
    PairedValue pair = pairs(plan).get(0);
    assertThat(pair.ratio().value())
        .isCloseTo(
            tally.of(0).accuracy(plan, change).rmse() / tally.of(1).accuracy(plan, change).rmse(),
            within(1e-12));
    assertThat(pair.verdict(plan.scenario())).isEqualTo(PairedValue.Verdict.WORSE);
  }

  /** Names the place in its options, whatever the counts. */
  public static final class Guess implements ChangeDetector {
    @Override
    public Detection detect(int[] counts, Context context) {
      return Detection.of(((Number) context.options().get("at")).intValue());
    }
  }

  private static List<PairedValue> pairs(TrialPlan plan) {
    return PairedValue.of(plan, 0, Studies.tally(plan).of(new Track(0, 1)));
  }
}
