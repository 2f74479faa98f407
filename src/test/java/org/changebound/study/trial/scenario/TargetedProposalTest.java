package org.changebound.study.trial.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TargetedProposalTest {
  // The prior's share is what the others leave, but for rounding.
  private static final double LARGEST_WEIGHT = Sampling.TARGETED.largestWeight() + 1e-9;

  static List<Model> models() {
    return List.of(
        Model.of(80, List.of(3.0, 33.0), 0.2),
        Model.of(9, List.of(0.01, 0.02, 0.5), 0.01),
        Model.of(12, List.of(9.995e6, 1e7, 9.995e6), 1),
        new Model(7, 1, List.of(3.0, 6.0, 2.0), 0.5),
        new Model(60, 2, List.of(3.0, 6.0), 0.5),
        Model.of(12, List.of(2.0, 3.0, 2.0), 1e-6));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theWeightsRestoreThePriorAtTheEdgesOfTheRange(Model model) {
    PriorMoments.assertRestored(
        model, sampler(model), model.changes() - 1, 100_000, LARGEST_WEIGHT);
  }

  @Property(seed = "1", tries = 25)
  void andOnRandomModels(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 6, 12, 0.3, 300);
    int change = Math.floorMod(seed, model.changes());
    PriorMoments.assertRestored(model, sampler(model), change, 20_000, LARGEST_WEIGHT);
  }

  /** Stored runs resume on these draws. Never regenerate the values. */
  @ParameterizedTest
  @CsvSource({
    "0, 567604562, 956.846569489",
    "1, -525757999, 1018.630828980",
    "2, 1884455609, 1004.700947030",
    "3, 1132743670, 1001.864216132"
  })
  void aSeedDrawsTheSameSeriesInEveryRelease(int index, int countsHash, double weights) {
    PriorSampler source = sampler(models().get(index));
    int hash = 0;
    double sum = 0;
    for (int trial = 0; trial < 1000; trial++) {
      source.draw(trial);
      hash = 31 * hash + Arrays.hashCode(source.counts());
      sum += source.weight();
    }
    assertThat(hash).isEqualTo(countsHash);
    assertThat(sum).isCloseTo(weights, withinPercentage(1e-7));
  }

  private static PriorSampler sampler(Model model) {
    return new PriorSampler(model, 1, Sampling.TARGETED);
  }
}
