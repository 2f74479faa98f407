package org.changebound.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.changebound.segment.Draws.lastRows;
import static org.changebound.segment.Draws.segment;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.base.PlainCaller;
import org.changebound.model.GammaPrior;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.MixtureEvidence;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.model.SegmentWeights;
import org.changebound.segment.search.BestPartition;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.RowPosterior;
import org.changebound.study.estimator.exact.Placements;
import org.changebound.study.trial.scenario.GammaSamplers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SegmenterSlowTest {
  /** Draws the row's count, given a generator. */
  private interface Source {
    double rate(int row, SplittableRandom random);
  }

  private static long[] draw(long seed, int rows, Source source) {
    var random = new SplittableRandom(seed);
    var bits = new SplitMix64(seed);
    return IntStream.range(0, rows)
        .mapToLong(row -> PoissonSampler.of(bits, source.rate(row, random)).sample())
        .toArray();
  }

  @Property(tries = 40, seed = "1")
  void rowProbabilitiesEqualEnumeration(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int rows = random.nextInt(3, 11);
    var data =
        new Observations(
            random.longs(rows, 0, 30).toArray(), random.doubles(rows, 0.5, 2).toArray());
    int shortest = random.nextInt(1, rows / 3 + 1);
    Predicate<int[]> allowed =
        edges ->
            IntStream.range(1, edges.length).allMatch(k -> edges[k] - edges[k - 1] >= shortest);
    var weights =
        new SegmentWeights(
            new MixtureEvidence(
                new RunningTotals(data),
                RatePrior.spanning(data),
                random.nextBoolean() ? new Noise.Poisson(1) : Noise.of(1, 4)),
            new ChangePrior(rows, shortest),
            1);
    List<int[]> all =
        IntStream.range(0, rows)
            .boxed()
            .flatMap(changes -> Placements.all(rows, changes, rows).stream())
            .filter(allowed)
            .toList();
    double[] chances =
        Placements.probabilities(
            all.stream()
                .mapToDouble(
                    edges ->
                        IntStream.range(1, edges.length)
                            .mapToDouble(
                                k -> weights.log(edges[k - 1], edges[k]) + weights.logHazard())
                            .sum())
                .toArray());
    ToDoubleFunction<Predicate<int[]>> chance =
        holds ->
            IntStream.range(0, chances.length)
                .filter(i -> holds.test(all.get(i)))
                .mapToDouble(i -> chances[i])
                .sum();

    RowPosterior exact = RowPosterior.exact(weights, 1);
    for (int row = 1; row < rows; row++) {
      int last = row;
      assertThat(exact.changeProbability()[row - 1])
          .isCloseTo(
              chance.applyAsDouble(edges -> Arrays.binarySearch(edges, last) >= 0), within(1e-9));
      assertThat(exact.numberOfChanges().get(row))
          .isCloseTo(chance.applyAsDouble(edges -> edges.length == last + 2), within(1e-9));
    }
    List<int[]> pairs = Placements.all(rows, 2, rows).stream().filter(allowed).toList();
    assertThat(BestPartition.withChanges(weights.evidence(), 2, shortest))
        .isEqualTo(
            pairs.get(
                Placements.earliestBest(
                    pairs.stream()
                        .mapToDouble(
                            edges ->
                                IntStream.range(1, 4)
                                    .mapToDouble(
                                        k -> weights.evidence().logMass(edges[k - 1], edges[k]))
                                    .sum())
                        .toArray())));
  }

  @Test
  void theEvidenceIsThatOfItsDefinition() {
    var totals =
        new RunningTotals(new Observations(new long[] {3, 9, 4}, new double[] {1, 2, 0.5}));
    var prior =
        new RatePrior(
            List.of(
                new RatePrior.Component(0.25, new GammaPrior(2, 0.5)),
                new RatePrior.Component(0.75, new GammaPrior(30, 7))));
    double poisson =
        Math.log(
            prior.components().stream()
                .mapToDouble(
                    part -> part.weight() * Math.exp(Placements.logEvidence(part.gamma(), 16, 3.5)))
                .sum());
    assertThat(new MixtureEvidence(totals, prior, new Noise.Poisson(1)).logMass(0, 3))
        .isCloseTo(poisson, within(1e-10));
    // A negative binomial of great size is Poisson, but for a factor of the size for each count.
    assertThat(
            new MixtureEvidence(totals, prior, Noise.of(1, 1e7)).logMass(0, 3) + 16 * Math.log(1e7))
        .isCloseTo(poisson, within(1e-4));
  }

  @Test
  void theEvidenceOfOutcomesSumsToOneOverAllOfThem() {
    // The last row only fixes the mean, about which the prior lies.
    double total = 0;
    for (int outcomes = 0; outcomes < 16; outcomes++) {
      long[] counts = {
        outcomes & 1,
        outcomes >> 1 & 1,
        outcomes >> 2 & 1,
        outcomes >> 3,
        30 - Integer.bitCount(outcomes)
      };
      var data = new Observations(counts, new double[] {1, 1, 1, 1, 40});
      total +=
          Math.exp(
              new Noise.Binomial(1)
                  .evidence(new RunningTotals(data), RatePrior.spanning(data))
                  .logMass(0, 4));
    }
    assertThat(total).isCloseTo(1, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 4, 500})
  void flatDataRarelyHasAChangeOrAWarning(double rate) {
    assertThat(
            LongStream.range(0, 200)
                .mapToObj(seed -> segment(draw(seed, 100, (row, random) -> rate)))
                .filter(answer -> !answer.fit().changes().isEmpty() || !answer.warnings().isEmpty())
                .count())
        .isLessThanOrEqualTo(8);
  }

  @Test
  void aBurstKeepsItsRateAndItsIntervalHolds() {
    long held = 0;
    for (int seed = 0; seed < 100; seed++) {
      FittedChanges.Segment burst =
          segment(draw(seed, 100, (row, random) -> row / 5 == 9 ? 1000 : 1))
              .fit()
              .segments()
              .stream()
              .max(Comparator.comparingDouble(FittedChanges.Segment::rate))
              .orElseThrow();
      held +=
          burst.firstRow() == 46
                  && burst.lastRow() == 50
                  && burst.low() < 1000
                  && 1000 < burst.high()
              ? 1
              : 0;
    }
    assertThat(held).isGreaterThanOrEqualTo(88);
  }

  @Test
  void aTwoPerCentStepShowsAtAHighRate() {
    assertThat(
            Arrays.stream(lastRows(segment(draw(1, 600, (row, random) -> row < 300 ? 2000 : 2040))))
                .asDoubleStream()
                .toArray())
        .containsExactly(new double[] {300}, within(15.0));
  }

  @Test
  void aLongSeriesHasNoCapAndSaysThatItIsApproximate() {
    SegmentAnswer answer =
        segment(
            draw(
                1,
                150_000,
                (row, random) -> row % 50_000 / 2 == 10_125 ? 60 : row / 500 % 2 == 0 ? 10 : 25));
    assertThat(lastRows(answer)).contains(20_250, 20_252, 70_250, 120_252).hasSizeBetween(305, 307);
    assertThat(
            Arrays.stream(lastRows(answer))
                .filter(row -> Math.abs(row - Math.round(row / 500.0) * 500) <= 3)
                .count())
        .isGreaterThanOrEqualTo(298);
    assertThat(answer.method()).contains("Approximate");
    assertThat(answer.fit().rows().exact()).isFalse();
    assertThat(Arrays.stream(answer.fit().rows().changeProbability()).sum())
        .isBetween(304.0, 1.05 * 306);
  }

  @Test
  void overdispersionGrowsWithTheRate() {
    ContinuousSampler scatter = GammaSamplers.of(new SplitMix64(2L), 5, 5);
    SegmentAnswer answer =
        segment(
            draw(
                1, 600, (row, random) -> scatter.sample() * (row < 200 ? 2 : row < 400 ? 8 : 400)));
    assertThat(Arrays.stream(lastRows(answer)).asDoubleStream().toArray())
        .containsExactly(new double[] {200, 400}, within(3.0));
    assertThat(answer.model().noise().size()).isBetween(4.0, 6.5);
  }

  @Test
  void countsInBatchesKeepOneDispersionAtEveryRate() {
    long[] batches = draw(1, 600, (row, random) -> row < 300 ? 3 : 200);
    long[] singles = draw(2, 600, (row, random) -> 1);
    SegmentAnswer answer =
        segment(
            IntStream.range(0, 600).mapToLong(row -> 6 * batches[row] + singles[row]).toArray());
    assertThat(lastRows(answer)).containsExactly(300);
    assertThat(answer.model().noise().dispersion()).isBetween(5.0, 7.0);
  }

  static Stream<Arguments> faults() {
    double[] state = new double[1];
    Source wandering =
        (row, random) ->
            20 * Math.exp(0.2 * (state[0] = 0.9 * state[0] + 0.436 * random.nextGaussian()));
    return Stream.of(
        Arguments.of("trend", (Source) (row, random) -> 20 * Math.pow(2, row / 600.0)),
        Arguments.of("autocorrelation", wandering),
        Arguments.of("outliers", (Source) (row, random) -> row % 200 == 77 ? 50 : 10),
        Arguments.of("7-row cycle", (Source) (row, random) -> row % 7 < 5 ? 220 : 130));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void whatAFixedModelLeavesOutIsNamed(String name, Source source) {
    for (SegmentRequest request :
        List.of(
            Draws.with(new SegmentRequest.Between(Backgrounds.FLAT, false, List.of())),
            new SegmentRequest(1, null, 1.0, 0.1, null, null, SegmentRequest.Between.OPEN, 1))) {
      assertThat(
              LongStream.range(0, 10)
                  .filter(
                      seed ->
                          segment(CountSeries.of(draw(seed, 600, source)), request)
                              .warnings()
                              .toString()
                              .contains(name))
                  .count())
          .isGreaterThanOrEqualTo(9);
    }
  }

  @Test
  void trueStepsGetNoWarning() {
    assertThat(
            LongStream.range(0, 40)
                .filter(
                    seed ->
                        !segment(
                                draw(
                                    seed,
                                    300,
                                    (row, random) -> new double[] {5, 9, 16, 7}[row / 75]))
                            .warnings()
                            .isEmpty())
                .count())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void eachSegmentHasTheRateOfItsOwnRowsWhateverIsAsked() {
    long[] counts = draw(1, 60, (row, random) -> row / 8 == 3 ? 60 : row / 4 % 8 == 2 ? 12 : 5);
    for (SegmentRequest request :
        List.of(
            SegmentRequest.DEFAULTS,
            new SegmentRequest(4, null, 1.0, 0.1, null, null, SegmentRequest.Between.OPEN, 1),
            new SegmentRequest(3, null, null, null, null, null, SegmentRequest.Between.OPEN, 1),
            new SegmentRequest(null, 1, null, null, null, null, SegmentRequest.Between.OPEN, 1))) {
      assertThat(
              Segmenter.segment(CountSeries.of(counts), request, new PlainCaller(), done -> {})
                  .fit()
                  .segments())
          .hasSizeGreaterThan(1)
          .allSatisfy(
              segment ->
                  assertThat(segment.rate())
                      .isCloseTo(
                          Arrays.stream(counts, segment.firstRow() - 1, segment.lastRow())
                              .average()
                              .orElseThrow(),
                          within(1e-9))
                      .isBetween(segment.low(), segment.high()));
    }
  }
}
