package org.changebound.study.trial.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.trial.scenario.Trial;
import org.junit.jupiter.api.Test;

/** Each measure against its definition, worked out the slow way. */
class MeasuresTest {
  private record Known(@Override int[] counts, @Override double[] truth) implements Trial {}

  @Property(seed = "1", tries = 1000)
  void eachIsItsDefinition(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int length = random.nextInt(2, 25);
    int margin = random.nextInt(5);
    int[] counts = random.ints(length, 0, 9).toArray();
    int[] truth = places(random, length);
    int[] found = places(random, length);
    double[] trueRates = random.doubles(truth.length + 1, 0, 9).toArray();
    double[] rates =
        random.nextBoolean()
            ? null
            : random.doubles(random.nextBoolean() ? length : found.length + 1, 0, 9).toArray();
    var trial = new Known(counts, Estimate.checked(real(truth), trueRates, length).parameters());
    var comparison = Comparison.of(0, trial, Estimate.checked(real(found), rates, length), margin);
    int surplus = found.length - truth.length;
    double squares = 0;
    for (int t = 1; t <= length; t++) {
      int segment = segmentOf(t, found);
      double mean =
          IntStream.rangeClosed(1, length)
              .filter(s -> segmentOf(s, found) == segment)
              .map(s -> counts[s - 1])
              .average()
              .orElseThrow();
      double fit = rates == null ? mean : rates.length == length ? rates[t - 1] : rates[segment];
      squares += Math.pow(fit - trueRates[segmentOf(t, truth)], 2);
    }

    assertThat(values("alarms", comparison)).containsExactly(found.length > 0 ? 1 : 0);
    assertThat(values("count-error", comparison)).containsExactly(surplus);
    assertThat(values("right-count", comparison)).containsExactly(surplus == 0 ? 1 : 0);
    assertThat(values("count-share", comparison))
        .containsExactly(
            IntStream.rangeClosed(-3, 3)
                .mapToDouble(i -> surplus == i || (Math.abs(i) == 3 && surplus / i > 0) ? 1 : 0)
                .toArray());
    assertThat(values("hits", comparison))
        .containsExactly(
            Arrays.stream(truth)
                .mapToDouble(
                    t -> Arrays.stream(found).anyMatch(f -> Math.abs(f - t) <= margin) ? 1 : 0)
                .toArray());
    assertThat(values("f1", comparison))
        .containsExactly(
            truth.length + found.length == 0
                ? 1
                : 2.0 * matched(truth, 0, found, 0, margin) / (truth.length + found.length));
    assertThat(values("hausdorff", comparison))
        .containsExactly(Math.max(farthest(truth, found, length), farthest(found, truth, length)));
    assertThat(values("signal-mse", comparison)[0]).isCloseTo(squares / length, within(1e-12));
    double[] errors =
        IntStream.range(0, truth.length)
            .mapToDouble(k -> surplus == 0 ? found[k] - truth[k] : Double.NaN)
            .toArray();
    assertThat(values("bias", comparison)).isEqualTo(errors);
    assertThat(values("mae", comparison)).isEqualTo(Arrays.stream(errors).map(Math::abs).toArray());
    assertThat(values("rmse", comparison))
        .isEqualTo(Arrays.stream(errors).map(error -> error * error).toArray());
  }

  @Test
  void aChangeThatIsLeftOutCountsForNoMeasureOfTheWholeSeries() {
    var trial = new Known(new int[9], new double[] {1, 1, 1, 3, 6});
    var estimate = new Estimate(new double[] {1, 1, 1, Double.NaN, 7.5}, null);
    var comparison = Comparison.of(0, trial, estimate, 2);

    assertThat(values("bias", comparison)).isEqualTo(new double[] {Double.NaN, 1.5});
    for (String name : List.of("hits", "f1", "hausdorff", "signal-mse", "count-share")) {
      assertThat(Arrays.stream(values(name, comparison)))
          .as(name)
          .isNotEmpty()
          .allMatch(value -> value.isNaN());
    }
  }

  private static double[] values(String name, Comparison comparison) {
    Measure measure = MeasureRegistry.named(name);
    return IntStream.range(0, measure.size(comparison.truePlaces().length))
        .mapToDouble(i -> measure.value(comparison, i))
        .toArray();
  }

  private static int[] places(SplittableRandom random, int length) {
    return random.ints(random.nextInt(6), 1, length).distinct().sorted().toArray();
  }

  private static double[] real(int[] places) {
    return Arrays.stream(places).asDoubleStream().toArray();
  }

  private static int segmentOf(int sample, int[] places) {
    return (int) Arrays.stream(places).filter(place -> place < sample).count();
  }

  /** Tries every matching of the true changes from the k-th on. */
  private static int matched(int[] truth, int k, int[] found, int used, int margin) {
    if (k == truth.length) {
      return 0;
    }
    return IntStream.range(0, found.length)
        .filter(m -> (used >> m & 1) == 0 && Math.abs(found[m] - truth[k]) <= margin)
        .map(m -> 1 + matched(truth, k + 1, found, used | 1 << m, margin))
        .reduce(matched(truth, k + 1, found, used, margin), Math::max);
  }

  private static int farthest(int[] from, int[] to, int length) {
    return Arrays.stream(from)
        .map(
            place ->
                IntStream.concat(IntStream.of(0, length), Arrays.stream(to))
                    .map(other -> Math.abs(other - place))
                    .min()
                    .orElseThrow())
        .reduce(0, Math::max);
  }
}
