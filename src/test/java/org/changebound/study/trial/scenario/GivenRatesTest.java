package org.changebound.study.trial.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.junit.jupiter.api.Test;

class GivenRatesTest {

  @Property(seed = "1", tries = 60)
  void theCountsHaveTheirMeanAndVarianceOverTheWholeRange(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double size =
        random.nextBoolean() ? Double.POSITIVE_INFINITY : Math.exp(random.nextDouble(-3, 12));
    double rate = Math.exp(random.nextDouble(-4, Math.log(5e6 * Math.min(1, size))));
    int n = 20_000;
    Trials trials =
        open(
            "length = %s, rates = [0, %s], at = [7], scale = 2%s"
                .formatted(n + 7, rate / 2, Double.isFinite(size) ? ", size = " + size : ""),
            seed);
    trials.draw(0);

    double variance = rate + rate * rate / size;
    double kurtosis = 6 / size + 1 / variance;
    double[] counts = Arrays.stream(trials.counts()).skip(7).asDoubleStream().toArray();
    assertThat(trials.truth()).containsExactly(0, rate, 7);
    assertThat(Arrays.copyOf(trials.counts(), 7)).containsOnly(0);
    assertThat(Arrays.stream(counts).average().orElseThrow())
        .isCloseTo(rate, within(4.5 * Math.sqrt(variance / n)));
    assertThat(
            Arrays.stream(counts).map(count -> Math.pow(count - rate, 2)).average().orElseThrow())
        .isCloseTo(variance, within(4.5 * variance * Math.sqrt((2 + kurtosis) / n)));
  }

  @Test
  void eachStepIsUniformAndATrialIsTheSameWheneverItIsDrawn() {
    Trials trials = open("length = 9, rates = [0, 500, 0], tau = 4", 1);
    long[] seen = new long[16];
    for (int trial = 0; trial < 8000; trial++) {
      trials.draw(trial);
      int first = (int) trials.truth()[3];
      int second = (int) trials.truth()[4];
      assertThat(IntStream.range(0, 9).filter(t -> trials.counts()[t] > 0).toArray())
          .isEqualTo(IntStream.range(first, second).toArray());
      seen[4 * (first - 1) + second - first - 1]++;
    }

    assertThat(Arrays.stream(seen)).allMatch(count -> Math.abs(count - 500) < 85);
    Trials again = open("length = 9, rates = [0, 500, 0], tau = 4", 1);
    again.draw(7999);
    assertThat(again.counts()).isEqualTo(trials.counts());
  }

  @Test
  void seedsFitIn31BitsAndNeitherRepeatNorMatchAnotherKind() {
    TrialRange range = range("generator = mine", 1);
    List<TrialSeeds> kinds =
        List.of(
            range.estimatorSeeds(),
            range.generatorSeeds(),
            range("generator = mine", 2).estimatorSeeds(),
            range("generator = mine, a = 1", 1).estimatorSeeds());

    int[] seeds = IntStream.range(0, 300_000).map(kinds.get(0)::of).distinct().toArray();
    assertThat(seeds).hasSize(300_000);
    assertThat(Arrays.stream(seeds).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(seeds).average().orElseThrow() / Integer.MAX_VALUE)
        .isCloseTo(0.5, within(0.002));
    assertThat(kinds.stream().flatMap(kind -> IntStream.range(0, 200).mapToObj(kind::of)))
        .doesNotHaveDuplicates();
  }

  private static TrialRange range(String scenario, long seed) {
    return Studies.file("scenarios = [{ " + scenario + " }]", "seed=" + seed)
        .study()
        .planAt(0)
        .range(0, 1, Generators.NONE);
  }

  private static Trials open(String scenario, long seed) {
    return range(scenario, seed).open(false, Heartbeat.NONE);
  }
}
