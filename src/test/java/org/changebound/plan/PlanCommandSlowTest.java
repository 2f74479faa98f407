package org.changebound.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.Changebound;
import org.changebound.Reference;
import org.changebound.cli.Outcome;
import org.changebound.text.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandSlowTest {
  private static final String USUAL = "--rates 10,15 --duration 60";

  static List<JsonNode> fixedRates() {
    return Reference.cases(Reference.file("limits").get("fixedRates"));
  }

  /** In a unit of time in which a bin is 0.1 wide. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("fixedRates")
  void theFloorMatchesTheReference(JsonNode entry) throws IOException {
    JsonNode plan =
        plan(
            "--rates %s,%s --duration %s --bin 0.1"
                .formatted(
                    10 * entry.get("before").asDouble(),
                    10 * entry.get("after").asDouble(),
                    (entry.get("places").asInt() + 1) / 10.0));
    assertThat(Math.pow(10 * plan.get("floorRmse").asDouble(), 2))
        .isCloseTo(entry.get("mse").asDouble(), withinPercentage(0.5));
  }

  /**
   * A wait for the first count; a blind guess; and sqrt(16 zeta(3)) (Rubin and Song, 1995) for a
   * small step.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 0.001, 1e9, 1000",
    "1e6, 0, 1e6, 1e-6",
    "7, 7, 12, 3.4641",
    "0, 0, 12, 3.4641",
    "1e6, 1.001e6, 1e7, 4.3877"
  })
  void withoutBinsItMatchesClosedForms(double before, double after, double duration, double rmse) {
    assertThat(Changebound.plan(before, after, duration).floorRmse())
        .isCloseTo(rmse, withinPercentage(0.5));
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(doubles = 0.5)
  void eachRemedyBringsTheFloorToTheTarget(Double bin) throws IOException {
    JsonNode plan = plan("--within 0.5 " + USUAL + (bin == null ? "" : " --bin " + bin));
    double factor = plan.get("factor").asDouble();
    assertThat(plan.get("target").asText()).isEqualTo("reachable");
    for (double[] rates :
        new double[][] {
          {10 * factor, 15 * factor},
          {10, 10 + plan.get("stepUp").asDouble()},
          {10, 10 - plan.get("stepDown").asDouble()}
        }) {
      assertThat(new ObservationPeriod(60, bin).leastRmse(rates[0], rates[1]))
          .isCloseTo(0.5, withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "10,15 --duration 60 --within 5 | met already. It would still be with 0.3",
        "10,15 --duration 60 --within 20 | met already, by guessing the middle",
        "10,10 --duration 60 --within 1 | out of reach: with equal rates",
        "10,100 --duration 60 --bin 1 --within 0.05 | ), or finer bins",
        "1e13,2e13 --duration 9 --bin 1 | segment takes at most 1e12 counts",
        "10,15 --duration 60.5 --bin 1 | The last 0.5 fills no bin",
        "10,100 --duration 60 --bin 1 | The bins, not the counts, limit",
        "10,15 --duration 60 --bin 0.1 | The counts set the limit",
        "0.001,0.002 --duration 60 --within 1 | even a fall to 0 is too small"
      })
  void itSaysWhatLimitsAMeasurement(String flags, String sentence) {
    assertThat(Outcome.of("plan --rates", flags).succeeded().out())
        .contains(sentence)
        .doesNotContain("NaN", "Infinity");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,2.55 --duration 60 --bin 1 --within 0.3 | 0.454 | reachable | needs at least",
        "10,10.1 --duration 3 --bin 1 --within 0.55 | 0.865 | reachable | needs at least",
        "10000,20000 --duration 60 --bin 1 --within 0.1 | 0.0124 | met | is met already",
        "5,5 --duration 60 --within 30 | 17.3 | met | is met already",
        "5,5 --duration 3 --bin 1 --within 0.6 | 0.866 | out-of-reach | is out of reach"
      })
  void textAndJsonGiveOneVerdictOnAChangeAnywhere(
      String flags, double rmse, String target, String sentence) throws IOException {
    JsonNode plan = plan("--rates " + flags);
    assertThat(plan.get("anywhereRmse").asDouble()).isCloseTo(rmse, withinPercentage(2));
    assertThat(plan.get("target").asText()).isEqualTo(target);
    assertThat(Outcome.of("plan --rates", flags).succeeded().out())
        .containsSubsequence(Text.rounded(plan.get("anywhereRmse").asDouble(), 3), sentence);
  }

  @Test
  void theSimulationAgreesWithSegmentOnSeriesDrawnHere() {
    Changebound.Plan plan = Changebound.plan(10, 15, 60, 1.0, null);
    var random = new SplitMix64(5L);
    int trials = 400;
    int found = 0;
    int within = 0;
    for (int trial = 0; trial < trials; trial++) {
      double change = 60 * random.nextDouble();
      int[] counts =
          IntStream.range(0, 60)
              .map(
                  row ->
                      PoissonSampler.of(random, 15 - 5 * Math.max(0, Math.min(1, change - row)))
                          .sample())
              .toArray();
      List<Changebound.Change> changes = Changebound.segment(counts).changes();
      found += changes.isEmpty() ? 0 : 1;
      within +=
          changes.stream()
                  .anyMatch(each -> Math.abs(each.lastRow() - change) <= plan.error95().value())
              ? 1
              : 0;
    }
    assertThat((double) found / trials).isCloseTo(plan.found().value(), within(0.07));
    assertThat((double) within / found).isCloseTo(0.95, within(0.04));
    assertThat(plan.error95().value())
        .isStrictlyBetween(plan.error95().low(), plan.error95().high());
  }

  @Test
  void itRepeatsAndDraws(@TempDir Path folder) throws IOException {
    JsonNode first =
        Outcome.of("plan --json --within 1", USUAL, "--plot", folder.resolve("plan.svg")).json();
    assertThat(plan("--within 1 " + USUAL)).isEqualTo(first);
    assertThat(plan("--seed 2 " + USUAL).at("/segment/error95"))
        .isNotEqualTo(first.at("/segment/error95"));
    assertThat(Changebound.plan(10, 15, 60, null, 1.0).factor())
        .isEqualTo(first.get("factor").asDouble());
    assertThat(folder.resolve("plan.svg"))
        .content()
        .contains("Step down", "Your step", "Wanted")
        .doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--rates 10 --duration 60 | two numbers",
        "--rates 10,-1 --duration 60 | each of --rates",
        "--rates 10,NaN --duration 60 | each of --rates",
        "--rates 10,15 | --duration",
        "--rates 10,15 --duration 0 | --duration must be a positive",
        "--rates 10,15 --duration 60 --bin 40 | smaller --bin",
        "--rates 10,15 --duration 60 --within 0 | --within must be a positive",
        "--rates 1e9,2e9 --duration 1e9 | same unit of time",
        "--rates 10,15 --duration 60 --plot a.pdf | .png or .svg"
      })
  void badInputGetsOneMessage(String flags, String message) {
    Outcome.of("plan", flags).failed(2, message);
  }

  private static JsonNode plan(String flags) throws IOException {
    return Outcome.of("plan --json", flags).json();
  }
}
