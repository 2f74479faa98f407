package org.changebound.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.FittedRate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole answers on each kind of background. */
class BackgroundsSlowTest {
  static Stream<Arguments> courses() {
    return Stream.of(
        Arguments.of("trend", (IntToDoubleFunction) row -> 50 * Math.exp(row / 200.0)),
        Arguments.of("smooth", (IntToDoubleFunction) row -> 200 * Math.exp(Math.sin(row / 40.0))),
        Arguments.of("smooth", (IntToDoubleFunction) row -> row),
        Arguments.of("smooth", (IntToDoubleFunction) row -> 3e8 * (2 + Math.sin(row / 50.0))));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("courses")
  void aCourseIsNoChangeAndAStepOnItIsOne(String kind, IntToDoubleFunction rate) {
    assertThat(Draws.seeds(10, seed -> Draws.segment(Draws.poisson(seed, 300, rate))))
        .filteredOn(
            answer ->
                answer.fit().changes().isEmpty() && answer.model().background().name().equals(kind))
        .hasSizeGreaterThanOrEqualTo(8);
    assertThat(
            Draws.seeds(
                10,
                seed ->
                    Draws.segment(
                        Draws.poisson(
                            seed, 300, row -> rate.applyAsDouble(row) * (row < 170 ? 1 : 0.5)))))
        .filteredOn(answer -> Arrays.equals(Draws.lastRows(answer), new int[] {170}))
        .hasSizeGreaterThanOrEqualTo(9);
  }

  static List<Background> backgrounds() {
    return Backgrounds.ALL;
  }

  @ParameterizedTest
  @MethodSource("backgrounds")
  void eachCanBeForcedAndItsRateIsItsPartsProduct(Background background) {
    long[] counts =
        Draws.poisson(1, 210, row -> (row < 100 ? 100 : 300) * (row % 7 < 5 ? 1.2 : 0.5));
    SegmentAnswer answer =
        Draws.segment(
            CountSeries.of(counts),
            Draws.with(
                new SegmentRequest.Between(
                    Backgrounds.named(background.name()).orElseThrow(), true, List.of())));
    assertThat(answer.model().background()).isEqualTo(background);
    assertThat(Draws.lastRows(answer)).containsExactly(100);
    assertThat(answer.warnings()).isEmpty();
    List<FittedRate.Point> fitted =
        IntStream.range(0, 210).mapToObj(answer.fit().course()::at).toList();
    assertThat(fitted.stream().mapToDouble(FittedRate.Point::rate).sum())
        .isCloseTo((double) Arrays.stream(counts).sum(), withinPercentage(0.1));
    double[] levels =
        fitted.stream().mapToDouble(at -> at.rate() / at.background() / at.cycle()).toArray();
    assertThat(levels[99]).isCloseTo(levels[0], withinPercentage(1e-6));
    assertThat(levels[100] / levels[99])
        .isCloseTo(answer.fit().changes().get(0).factor().value(), withinPercentage(1e-6));
  }

  @Test
  void aRateThatWandersIsNoChange() {
    assertThat(Draws.seeds(20, seed -> Draws.segment(wandering(seed, 500, 0.8))))
        .filteredOn(
            answer ->
                answer.fit().changes().isEmpty()
                    && answer.model().background().name().equals("wander"))
        .hasSizeGreaterThanOrEqualTo(18);
  }

  @Test
  void aLongSeriesIsPooledWithoutBlurringItsStepsOrHidingItsWander() {
    long[] counts =
        Draws.poisson(
            1,
            30_000,
            row ->
                200
                    * Math.exp(Math.sin(row / 4000.0))
                    * (row < 12_345 ? 1 : 1.5)
                    * (row / 3 == 7000 ? 2 : 1));
    assertThat(Draws.lastRows(Draws.segment(counts))).containsExactly(12_345, 21_000, 21_003);
    SegmentAnswer answer = Draws.segment(wandering(1, 20_000, 0.6));
    assertThat(answer.fit().changes()).isEmpty();
    assertThat(answer.model().background().name()).isIn("wander", "both");
  }

  @Test
  void aTrendFollowsTheClockThroughEventsGapsAndUnevenBins() {
    var random = new SplittableRandom(1);
    double[] edges =
        DoubleStream.iterate(0, edge -> edge + (edge < 1000 ? 20 : 1 + random.nextInt(3)))
            .limit(251)
            .toArray();
    long[] counts =
        Draws.poisson(
            1,
            250,
            row ->
                30
                    * (edges[row + 1] - edges[row])
                    * Math.exp((edges[row] + edges[row + 1]) / 2000));
    String table =
        IntStream.range(0, 250)
            .mapToObj(
                row ->
                    edges[row]
                        + ","
                        + (row / 30 == 3 ? "NA" : Long.toString(counts[row]))
                        + ","
                        + (edges[row + 1] - edges[row])
                        + "\n")
            .collect(Collectors.joining("", "time,count,exposure\n", ""));
    for (CountSeries series :
        List.of(
            Draws.read(table),
            Draws.readTimes(Draws.events(1, 1000, 8, time -> Math.pow(8, time / 1000))))) {
      SegmentAnswer answer = Draws.segment(series);
      assertThat(answer.model().background()).isEqualTo(Backgrounds.TREND);
      assertThat(answer.fit().changes()).isEmpty();
    }
  }

  @Test
  void stepsThatADriftExplainsAsWellAreNotCalledSure() {
    List<SegmentAnswer> stepped =
        Draws.seeds(
                60,
                seed -> Draws.segment(Draws.poisson(seed, 100, row -> 20 * Math.exp(row / 330.0))))
            .stream()
            .filter(answer -> !answer.fit().changes().isEmpty())
            .toList();
    assertThat(stepped)
        .hasSizeGreaterThan(10)
        .allMatch(
            answer ->
                answer.rival() != null
                    && answer.fit().changes().stream().allMatch(change -> change.real() < 0.95))
        .anyMatch(answer -> answer.warnings().toString().contains("at least as well as steps"));
  }

  @Test
  void aShortOutageOnATrendIsOneEpisodeAtItsOwnRows() {
    assertThat(
            Draws.seeds(
                40,
                seed -> {
                  var random = new SplittableRandom(seed);
                  int end = 100 + random.nextInt(2, 7);
                  double level = Math.exp(random.nextDouble(4.5, 9));
                  double left = seed % 2 == 0 ? 0 : random.nextDouble(0.3);
                  return Draws.segment(
                          Draws.poisson(
                              seed,
                              200,
                              row ->
                                  level
                                      * Math.exp(row / 150.0)
                                      * (row >= 100 && row < end ? left : 1)))
                      .fit()
                      .episodes()
                      .stream()
                      .anyMatch(episode -> episode.firstRow() == 101 && episode.lastRow() == end);
                }))
        .containsOnly(true);
  }

  /** The teeth and the stairs of Fryzlewicz (2014), as rates with his signal-to-noise ratios. */
  @ParameterizedTest
  @CsvSource({"teeth, 140, 13", "stairs, 150, 14"})
  void manyClearStepsAreNoRateThatWanders(String kind, int rows, int steps) {
    IntToDoubleFunction root =
        row ->
            2 + (kind.equals("teeth") ? 1.25 * (row / 10 % 2) : 5.0 / 3 * Math.floor(row / 10.0));
    assertThat(
            Draws.seeds(
                30,
                seed ->
                    Draws.segment(
                        Draws.poisson(seed, rows, row -> Math.pow(root.applyAsDouble(row), 2)))))
        .filteredOn(answer -> Math.abs(answer.fit().changes().size() - steps) <= 2)
        .hasSizeGreaterThanOrEqualTo(24);
  }

  @Test
  void anOverwhelmingStepIsCalledRealAndAShortTrendNoStep() {
    assertThat(
            Draws.seeds(
                40, seed -> Draws.segment(Draws.poisson(seed, 80, row -> row < 30 ? 10 : 22))))
        .filteredOn(
            answer -> answer.fit().changes().stream().anyMatch(change -> change.real() > 0.95))
        .hasSizeGreaterThanOrEqualTo(35);
    assertThat(
            Draws.seeds(
                40,
                seed ->
                    Draws.segment(Draws.poisson(seed, 60, row -> 12 * Math.pow(3, row / 60.0)))))
        .filteredOn(answer -> answer.fit().changes().isEmpty())
        .hasSizeGreaterThanOrEqualTo(34);
  }

  @Property(tries = 60, seed = "1")
  void anyShortSeriesGetsAnAnswerThatKeepsItsShortestSegment(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    int rows = random.nextInt(4, 80);
    int shortest = random.nextInt(1, 5);
    double level = random.nextDouble(-2, 12);
    double[] walk = Draws.wander(seed, rows, 1, 1);
    long[] counts =
        Draws.poisson(
            seed,
            rows,
            row -> random.nextInt(6) == 0 ? 0 : Math.exp(Math.min(18, level + walk[row])));
    Background background =
        random.nextBoolean() ? null : Backgrounds.ALL.get(random.nextInt(Backgrounds.ALL.size()));
    FittedChanges fit =
        Draws.segment(
                CountSeries.of(counts),
                new SegmentRequest(
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    new SegmentRequest.Between(background, true, List.of()),
                    shortest))
            .fit();
    assertThat(fit.segments())
        .allMatch(segment -> segment.lastRow() - segment.firstRow() + 1 >= shortest);
    assertThat(fit.changes()).allMatch(change -> change.real() >= 0 && change.real() <= 1);
    assertThat(
            fit.rows().numberOfChanges().values().stream().mapToDouble(Double::doubleValue).sum())
        .isCloseTo(1, within(1e-9));
  }

  private static long[] wandering(long seed, int rows, double correlation) {
    double[] logs = Draws.wander(seed, rows, correlation, 0.12);
    return Draws.poisson(seed, rows, row -> 50 * Math.exp(logs[row]));
  }
}
