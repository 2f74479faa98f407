package org.changebound.segment.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RatioMixtureTest {
  @Property(tries = 10, seed = "1")
  void itsQuantilesAreThoseOfDrawsFromItsParts(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    double[] means = random.doubles(2, -0.2, 0.2).toArray();
    double[] errors = random.doubles(2, 0.1, 0.3).toArray();
    double share = random.nextDouble();
    double[] draws =
        DoubleStream.generate(
                () -> {
                  int part = random.nextDouble() < share ? 0 : 1;
                  return Math.exp(random.nextGaussian(means[part], errors[part]));
                })
            .limit(100_000)
            .sorted()
            .toArray();
    RateRatio joined =
        RatioMixture.of(
            List.of(
                new Weighted<>(logNormal(means[0], errors[0]), 3 * share),
                new Weighted<>(logNormal(means[1], errors[1]), 3 * (1 - share))));
    assertThat(joined.low()).isCloseTo(draws[2500], withinPercentage(1));
    assertThat(joined.value()).isCloseTo(draws[50_000], withinPercentage(1));
    assertThat(joined.high()).isCloseTo(draws[97_500], withinPercentage(1));
  }

  @Test
  void aFallToZeroStandsAlone() {
    var zero = new RateRatio(0, 0, 0.1);
    assertThat(
            RatioMixture.of(List.of(new Weighted<>(zero, 1), new Weighted<>(logNormal(-4, 1), 1))))
        .isEqualTo(zero);
  }

  private static RateRatio logNormal(double mean, double error) {
    return new RateRatio(
        Math.exp(mean), Math.exp(mean - 1.96 * error), Math.exp(mean + 1.96 * error));
  }
}
