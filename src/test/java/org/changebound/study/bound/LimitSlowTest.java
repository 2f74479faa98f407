package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.limit.FixedRates;
import org.changebound.study.bound.limit.Truncation;
import org.changebound.study.result.BoundProgress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LimitSlowTest {
  static Stream<Arguments> references() {
    JsonNode file = Reference.file("limits");
    return Stream.of("enumerated", "limit", "knownRates")
        .flatMap(kind -> file.get(kind).valueStream().map(entry -> Arguments.of(kind, entry)));
  }

  /** The references are floors too, up to 2% under the truth, but a fifth under it at 25 dB. */
  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("references")
  void eachReachesItsReference(String kind, JsonNode entry) {
    Model model = Reference.model(entry);
    String name = kind.equals("knownRates") ? "known-rates" : "limit";
    double[] found = Studies.mse(Studies.bounds(model, 1, name), name, Parameter.changes(model));
    for (int k = 0; k < found.length; k++) {
      double expected = entry.get("mse").path(k).asDouble(entry.get("mse").asDouble());
      assertThat(found[k] / expected).isBetween(0.98, kind.equals("enumerated") ? 1 : 1.005);
    }
  }

  static List<JsonNode> fixedRates() {
    return Reference.cases(Reference.file("limits").get("fixedRates"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("fixedRates")
  void fixedRatesMatchEitherWayRound(JsonNode entry) {
    double[] rates = {entry.get("before").asDouble(), entry.get("after").asDouble()};
    for (int first = 0; first <= 1; first++) {
      assertThat(
              FixedRates.mse(
                  rates[first], rates[1 - first], entry.get("places").asInt(), 600, Heartbeat.NONE))
          .isCloseTo(entry.get("mse").asDouble(), withinPercentage(0.3));
    }
  }

  @Test
  void fixedRatesHaveTheirClosedForms() {
    // Equal rates leave the prior's variance. After a rate of 0, the first count is geometric.
    assertThat(FixedRates.mse(3, 3, 50, 600, Heartbeat.NONE) / ((50 * 50 - 1) / 12.0))
        .isBetween(0.995, 1.0);
    double miss = Math.exp(-0.5);
    assertThat(
            FixedRates.mse(0, 0.5, 100_000, 600, Heartbeat.NONE) / (miss / (1 - miss) / (1 - miss)))
        .isBetween(0.995, 1.0);
  }

  @Property(tries = 12, seed = "1")
  void mergingSamplesOnlyLowersTheFixedRateError(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double before = Math.exp(random.nextDouble(-4, 8));
    double after = Math.pow(Math.sqrt(before) + random.nextDouble(0.02, 0.5), 2);
    int places = random.nextInt(150, 400);
    assertThat(
            FixedRates.mse(before, after, places, 100, Heartbeat.NONE)
                / FixedRates.mse(before, after, places, 400, Heartbeat.NONE))
        .isBetween(0.9, 1.0003);
  }

  @Property(tries = 12, seed = "2")
  void tinyModelsMatchFullEnumeration(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(3) == 0 ? 2 : 1;
    int length = changes == 2 ? 5 : random.nextInt(3, 5);
    List<Double> alpha = random.doubles(changes + 1, 0.3, 4).boxed().toList();
    var model =
        new Model(
            length, changes == 2 ? 2 : random.nextInt(2, length), alpha, random.nextDouble(5, 9));
    double[] truth = Enumeration.placementError(model, changes == 2 ? 9 : 14);
    Bounds bounds = Studies.bounds(model, 1, "limit", "known-rates");
    double[] known = KnownChangesFloor.mse(model);
    for (Parameter parameter : Parameter.all(model)) {
      double limit = Studies.mse(bounds, "limit", List.of(parameter))[0];
      // Only what a rate's error has beyond that with the changes known comes from the recursion.
      double base = parameter.isChange() ? 0 : known[parameter.ordinal()];
      assertThat((limit - base) / truth[parameter.index()])
          .isBetween(changes == 1 ? 0.98 : 0.2, 1.0);
      assertThat(bounds.floor(parameter).orElseThrow().mse()).isEqualTo(limit);
    }
  }

  @Property(tries = 12, seed = "3")
  void finerRulesLieAboveEachFloor(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int changes = random.nextInt(1, 3);
    double first = Math.exp(random.nextDouble(-2, 7));
    List<Double> alpha =
        random
            .doubles(changes + 1, 0, 4)
            .map(apart -> Math.pow(Math.sqrt(first) + apart / 2, 2))
            .boxed()
            .toList();
    Model model =
        Model.of(random.nextInt(8, 22), alpha, first / Math.exp(random.nextDouble(-2, 6)));
    Bounds usual = Studies.bounds(model, 1, "limit", "known-rates");
    Bounds finer =
        Studies.finish(
                model,
                BoundProgress.none(
                    List.of(new LimitFloor(List.of(new Truncation(6.5, 400, 1.01, 2.5))))),
                1,
                (task, progress) -> {})
            .found();
    for (Parameter change : Parameter.changes(model)) {
      double limit =
          finer.values().values().iterator().next().mse(change).orElseThrow()
              / (1 - LimitFloor.SAFETY);
      // The ladder of u is the same in both, and has a proven bound of its own.
      assertThat(Studies.mse(usual, "limit", List.of(change))[0] / limit)
          .isBetween(0.97, 1 - 0.0016);
      double knownRates =
          new KnownRatesFloor.AverageRates(model, change.ordinal(), 200).run(Heartbeat.NONE)[0]
              / (1 - KnownRatesFloor.SAFETY);
      assertThat(Studies.mse(usual, "known-rates", List.of(change))[0] / knownRates)
          .isBetween(0.95, 1.0);
    }
  }

  @Test
  void everyCheaperEffortIsLowerAndSaysSo() {
    Model model = Model.of(130, List.of(3.0, 5.0), 4);
    double better = Double.POSITIVE_INFINITY;
    for (Truncation truncation : Truncation.LADDER) {
      BoundValue value =
          Studies.finish(
                  model,
                  BoundProgress.none(List.of(new LimitFloor(List.of(truncation)))),
                  1,
                  (task, progress) -> {})
              .found()
              .values()
              .values()
              .iterator()
              .next();
      assertThat(value.note().contains("narrows its corridor")).isEqualTo(Double.isFinite(better));
      assertThat(value.note().contains("only some of the 129 places"))
          .isEqualTo(truncation.places() < 129);
      double mse = value.mse(Parameter.change(model, 0)).orElseThrow();
      assertThat(mse).isLessThan(better).isGreaterThan(Double.isFinite(better) ? 0.9 * better : 0);
      better = mse;
    }
  }
}
