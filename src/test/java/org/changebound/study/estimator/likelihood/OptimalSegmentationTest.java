package org.changebound.study.estimator.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.base.Heartbeat;
import org.junit.jupiter.api.Test;

class OptimalSegmentationTest {

  @Property(seed = "1", tries = 1500)
  void bothAreTheBestOfAllSegmentationsAndTiesGoToTheEarliest(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int[] counts = series(random, random.nextInt(1, 11), 30);
    int changes = random.nextInt(counts.length);
    int shortest = random.nextInt(1, Math.min(counts.length, 3) + 1);
    double penalty = random.nextDouble(8);
    List<int[]> all =
        IntStream.range(0, 1 << (counts.length - 1))
            .mapToObj(
                bits ->
                    IntStream.range(1, counts.length)
                        .filter(t -> (bits >> (t - 1) & 1) == 1)
                        .toArray())
            .sorted(Arrays::compare)
            .toList();

    assertThat(OptimalSegmentation.withChanges(counts, changes, Heartbeat.NONE))
        .isEqualTo(firstBest(all, at -> at.length == changes ? cost(counts, at, 0, 1) : 1e300));
    assertThat(OptimalSegmentation.penalised(counts, penalty, shortest))
        .isEqualTo(firstBest(all, at -> cost(counts, at, penalty, shortest)));
  }

  @Property(seed = "2", tries = 300)
  void pruningLosesNothingAtAnyRate(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int[] counts = series(random, random.nextInt(20, 260), 1e7);
    int changes = random.nextInt(1, 7);
    int shortest =
        random.nextBoolean() ? 1 : (int) Math.exp(random.nextDouble(Math.log(counts.length)));
    double penalty = Math.exp(random.nextDouble(-3, 4));
    double[] penalised = new double[counts.length + 1];
    double[][] fixed = new double[changes + 1][counts.length + 1];
    for (int end = 1; end <= counts.length; end++) {
      penalised[end] = Double.POSITIVE_INFINITY;
      for (int k = 0; k <= changes; k++) {
        fixed[k][end] = k == 0 ? deviance(counts, 0, end) : Double.POSITIVE_INFINITY;
      }
      for (int start = 0; start < end; start++) {
        double cost = deviance(counts, start, end);
        if (end - start >= shortest) {
          penalised[end] = Math.min(penalised[end], penalised[start] + cost + penalty);
        }
        for (int k = 1; k <= Math.min(changes, start); k++) {
          fixed[k][end] = Math.min(fixed[k][end], fixed[k - 1][start] + cost);
        }
      }
    }

    var rounding = within(1e-9 + 1e-13 * Arrays.stream(counts).asLongStream().sum());
    assertThat(
            cost(
                counts,
                OptimalSegmentation.penalised(counts, penalty, shortest),
                penalty,
                shortest))
        .isCloseTo(penalised[counts.length] - penalty, rounding);
    assertThat(cost(counts, OptimalSegmentation.withChanges(counts, changes, Heartbeat.NONE), 0, 1))
        .isCloseTo(fixed[changes][counts.length], rounding);
  }

  /** A mirrored series has tied answers. Its totals pass through each way of taking a logarithm. */
  @Property(seed = "4", tries = 400)
  void tiesGoToTheEarliestAtAnyTotal(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int low = (int) Math.exp(random.nextDouble(0, Math.log(5e6)));
    int side = random.nextInt(1, 40);
    int[] counts = new int[2 * side + random.nextInt(1, 40)];
    Arrays.fill(counts, low);
    Arrays.fill(counts, side, counts.length - side, 2 * low);

    assertThat(OptimalSegmentation.withChanges(counts, 1, Heartbeat.NONE)).containsExactly(side);
    assertThat(OptimalSegmentation.penalised(counts, 0.01, 1))
        .containsExactly(side, counts.length - side);
  }

  /** Without pruning by rate, each of these would take hours. */
  @Test
  void aMillionSamplesWithoutAChangeAreSearched() {
    var random = new SplittableRandom(3);
    int[] flat = random.ints(1_000_000, 0, 4).toArray();
    int[] same = new int[1_000_000];

    assertThat(OptimalSegmentation.penalised(flat, 28, 1)).isEmpty();
    assertThat(OptimalSegmentation.penalised(same, 28, 500)).isEmpty();
    Arrays.fill(same, 5);
    assertThat(OptimalSegmentation.withChanges(same, 3, Heartbeat.NONE)).containsExactly(1, 2, 3);
  }

  @Test
  void aChangeIsKeptWhereCountsTimesLengthsOverflowALong() {
    int[] counts = new int[400_000];
    Arrays.fill(counts, 150_000, 300_000, 2_000_000_000);

    assertThat(OptimalSegmentation.penalised(counts, 1e6, 1)).containsExactly(150_000, 300_000);
    assertThat(OptimalSegmentation.withChanges(counts, 2, Heartbeat.NONE))
        .containsExactly(150_000, 300_000);
  }

  /** Steps of every size, and stretches without a count. */
  private static int[] series(SplittableRandom random, int length, double mostRate) {
    var stream = new SplitMix64(random.nextLong());
    double base = Math.exp(random.nextDouble(-2, Math.log(mostRate)));
    double spread = random.nextBoolean() ? 1 : Math.min(1, 2 / Math.sqrt(base));
    int[] counts = new int[length];
    double rate = base;
    for (int t = 0; t < length; t++) {
      if (random.nextInt(length) < 3) {
        rate = random.nextInt(8) == 0 ? 1e-9 : base * (1 + spread * random.nextDouble(-1, 1));
      }
      counts[t] = PoissonSampler.of(stream, rate).sample();
    }
    return counts;
  }

  private static int[] firstBest(List<int[]> all, ToDoubleFunction<int[]> cost) {
    double least = all.stream().mapToDouble(cost).min().orElseThrow();
    return all.stream()
        .filter(at -> cost.applyAsDouble(at) < least + 1e-9)
        .findFirst()
        .orElseThrow();
  }

  private static double cost(int[] counts, int[] changes, double penalty, int shortest) {
    double cost = penalty * changes.length;
    for (int k = 0, start = 0; k <= changes.length; k++) {
      int end = k < changes.length ? changes[k] : counts.length;
      cost += end - start < shortest ? 1e300 : deviance(counts, start, end);
      start = end;
    }
    return cost;
  }

  /** -2 ln likelihood at the mean count, less the same at a rate equal to each count. */
  private static double deviance(int[] counts, int start, int end) {
    double sum = 0;
    double deviance = 0;
    for (int t = start; t < end; t++) {
      sum += counts[t];
    }
    for (int t = start; t < end; t++) {
      deviance +=
          counts[t] == 0 ? 0 : 2.0 * counts[t] * Math.log((end - start) * (double) counts[t] / sum);
    }
    return deviance;
  }
}
