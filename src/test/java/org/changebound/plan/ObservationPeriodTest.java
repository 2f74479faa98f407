package org.changebound.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.Reference;
import org.changebound.study.estimator.exact.Placements;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ObservationPeriodTest {
  static List<JsonNode> reference() {
    return Reference.cases(Reference.file("binned").get("binned"));
  }

  /** In a unit of time in which a bin is 0.1 wide. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("reference")
  void aChangeAnywhereMatchesTheReference(JsonNode entry) {
    double rmse =
        new ObservationPeriod(entry.get("bins").asInt() / 10.0, 0.1)
            .leastRmse(10 * entry.get("before").asDouble(), 10 * entry.get("after").asDouble());
    assertThat(10 * rmse).isCloseTo(Math.sqrt(entry.get("mse").asDouble()), withinPercentage(1));
  }

  /** The last two are past where it is simulated. */
  @ParameterizedTest
  @CsvSource({"3, 0, 3", "1, 30, 3", "1e6, 1.004e6, 6", "5, 7.2, 13", "100, 106, 16"})
  void itIsTheErrorOfThePosteriorMean(double before, double after, int bins) {
    int cells = 16;
    var random = new SplitMix64(7L);
    int trials = 12_000;
    double squares = 0;
    for (int trial = 0; trial < trials; trial++) {
      double change = bins * (trial + 0.5) / trials;
      double[] logs = new double[bins * cells];
      for (int bin = 0; bin < bins; bin++) {
        double mean = meanOf(bin, change, before, after);
        int count = mean == 0 ? 0 : PoissonSampler.of(random, mean).sample();
        for (int cell = 0; cell < logs.length; cell++) {
          double supposed = meanOf(bin, (cell + 0.5) / cells, before, after);
          logs[cell] += (count == 0 ? 0 : count * Math.log(supposed)) - supposed;
        }
      }
      double[] chances = Placements.probabilities(logs);
      double estimate =
          IntStream.range(0, logs.length)
              .mapToDouble(cell -> chances[cell] * (cell + 0.5) / cells)
              .sum();
      squares += (estimate - change) * (estimate - change);
    }
    assertThat(new ObservationPeriod(bins, 1.0).leastRmse(before, after))
        .isCloseTo(Math.sqrt(squares / trials), withinPercentage(2));
  }

  private static double meanOf(int bin, double change, double before, double after) {
    double share = Math.max(0, Math.min(1, change - bin));
    return share * before + (1 - share) * after;
  }

  /**
   * Bins lose some of what the events' times tell, a guess uses none, and time may run backwards.
   */
  @Property(seed = "1", tries = 25)
  void itLiesBetweenNoBinsAndAGuessAndIsSymmetric(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double before = random.nextInt(4) == 0 ? 0 : StrictMath.exp(random.nextDouble(-8, 25));
    double after = Math.pow(Math.sqrt(before) + StrictMath.exp(random.nextDouble(-4, 7)), 2);
    double bins = Math.floor(StrictMath.exp(random.nextDouble(1.1, 8)));
    double rmse = new ObservationPeriod(bins, 1.0).leastRmse(before, after);
    assertThat(rmse)
        .isBetween(
            0.99 * new ObservationPeriod(bins, null).leastRmse(before, after),
            1.001 * bins / Math.sqrt(12))
        .isCloseTo(new ObservationPeriod(bins, 1.0).leastRmse(after, before), withinPercentage(2));
  }
}
