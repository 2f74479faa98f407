package org.changebound.segment.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.segment.Draws;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.CountSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalDispersionSlowTest {
  private static long[] binomial(long seed, int trials, IntToDoubleFunction chance) {
    var random = new SplittableRandom(seed);
    return IntStream.range(0, 600)
        .mapToLong(
            row -> random.doubles(trials).filter(draw -> draw < chance.applyAsDouble(row)).count())
        .toArray();
  }

  private static LocalDispersion ofRows(long[] counts) {
    return LocalDispersion.ofRows(CountSeries.of(counts).data(), 1, true);
  }

  private static DoubleStream clusters(long seed, int size) {
    var random = new SplittableRandom(seed + 100);
    return Draws.events(seed, 1e6, 6e-5, time -> 6e-5)
        .flatMap(
            start ->
                DoubleStream.generate(() -> start + 100 * random.nextExponential()).limit(size))
        .sorted();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.5, 40})
  void poissonRowsAndEventsAreLeftAlone(double rate) {
    assertThat(
            Draws.seeds(
                200,
                seed ->
                    ofRows(Draws.poisson(seed, 300, row -> row < 100 ? rate : 3 * rate)).kind()))
        .containsOnly(LocalDispersion.Kind.OPEN);
    assertThat(
            Draws.seeds(
                50,
                seed ->
                    EventDispersion.of(
                            Draws.readTimes(
                                    Draws.events(
                                        seed,
                                        200 / rate,
                                        3 * rate,
                                        time -> time < 99 / rate ? rate : 3 * rate))
                                .data())
                        .kind()))
        .containsOnly(LocalDispersion.Kind.POISSON);
  }

  @Test
  void countsUnderACeilingAreBinomialAndOtherSteadyOnesGetADispersion() {
    assertThat(ofRows(binomial(1, 1, row -> 0.3)).noise()).isEqualTo(new Noise.Binomial(1));
    assertThat(ofRows(binomial(1, 20, row -> 0.97)).noise()).isEqualTo(new Noise.Binomial(20));
    assertThat(ofRows(binomial(1, 100, row -> 0.6)).noise().excessAt(60))
        .isCloseTo(0.4, within(0.06));
  }

  @Test
  void rareFailuresAreNoChangesAndTheirIntervalHolds() {
    List<SegmentAnswer> answers =
        Draws.seeds(60, seed -> Draws.segment(binomial(seed, 1, row -> 0.97)));
    assertThat(answers)
        .filteredOn(answer -> !answer.fit().changes().isEmpty())
        .hasSizeLessThanOrEqualTo(3);
    assertThat(answers)
        .extracting(answer -> answer.fit().segments().get(0))
        .filteredOn(
            segment ->
                segment.low() < 0.97
                    && 0.97 < segment.high()
                    && segment.high() - segment.low() < 0.04)
        .hasSizeGreaterThanOrEqualTo(52);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 20, 100})
  void aClusterCountsAsOneEvent(int size) {
    LocalDispersion scatter = EventDispersion.of(Draws.readTimes(clusters(1, size)).data());
    assertThat(scatter.kind()).isEqualTo(LocalDispersion.Kind.CLUSTERED);
    assertThat(scatter.noise().dispersion()).isCloseTo(size, withinPercentage(45));
  }

  @Test
  void evenEventsShowASmallChangeOfPace() {
    var random = new SplittableRandom(1);
    SegmentAnswer answer =
        Draws.segment(
            Draws.readTimes(
                DoubleStream.iterate(
                        1,
                        time -> time + (time < 200 ? 1 : 1.15) * (1 + 0.15 * random.nextGaussian()))
                    .limit(400)));
    assertThat(answer.fit().changes())
        .singleElement()
        .matches(change -> Math.abs(change.lastRow() - 200) < 15);
    assertThat(answer.warnings()).anyMatch(warning -> warning.contains("underdispersed"));
  }
}
