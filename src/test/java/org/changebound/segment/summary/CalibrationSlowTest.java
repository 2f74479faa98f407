package org.changebound.segment.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.changebound.segment.Draws;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.fit.SegmentRequest;
import org.changebound.segment.series.CountSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each probability and interval, against how often it comes true on seeded series. */
class CalibrationSlowTest {
  private static final int ROWS = 160;

  /** A series with one step, or with none and a factor of 1. */
  private record Trial(int lastRow, double factor, IntToDoubleFunction rate, SegmentAnswer answer) {
    /** The reported change that is nearest to the true one. */
    Optional<FittedChanges.Change> find() {
      return answer.fit().changes().stream()
          .filter(change -> factor != 1)
          .min(Comparator.comparingInt(change -> Math.abs(change.lastRow() - lastRow)));
    }

    Stream<Claim> claims() {
      return answer.fit().changes().stream()
          .map(change -> new Claim(change.real(), find().filter(change::equals).isPresent()));
    }
  }

  private record Claim(double said, boolean holds) {}

  private static Trial trial(
      long seed,
      double factor,
      double size,
      IntToDoubleFunction background,
      SegmentRequest request) {
    int lastRow = new SplittableRandom(seed).nextInt(40, ROWS - 40);
    IntToDoubleFunction rate = row -> background.applyAsDouble(row) * (row < lastRow ? 1 : factor);
    return new Trial(
        lastRow,
        factor,
        rate,
        Draws.segment(CountSeries.of(Draws.negativeBinomial(seed, ROWS, size, rate)), request));
  }

  private static <T> double share(List<T> all, Predicate<T> holds) {
    assertThat(all).hasSizeGreaterThan(30);
    return (double) all.stream().filter(holds).count() / all.size();
  }

  private static double meanSaid(List<Claim> claims) {
    return claims.stream().mapToDouble(Claim::said).average().orElseThrow();
  }

  @Test
  void onFlatSegmentsChangesAreRealAsOftenAsIsSaid() {
    // The series are drawn from the prior that the request names, with at most one change.
    var request =
        new SegmentRequest(
            null,
            null,
            100.0,
            5.0,
            null,
            1.0,
            new SegmentRequest.Between(Backgrounds.FLAT, false, List.of()),
            1);
    List<Claim> claims =
        Draws.seeds(
                1200,
                seed -> {
                  var rates =
                      AhrensDieterMarsagliaTsangGammaSampler.of(new SplitMix64(~seed), 100, 0.2);
                  double first = rates.sample();
                  return trial(
                      seed,
                      seed % 10 < 3 ? rates.sample() / first : 1,
                      Double.POSITIVE_INFINITY,
                      row -> first,
                      request);
                })
            .stream()
            .flatMap(Trial::claims)
            .toList();
    List<Claim> doubtful = claims.stream().filter(claim -> claim.said < 0.9).toList();
    assertThat(share(doubtful, Claim::holds)).isCloseTo(meanSaid(doubtful), within(0.12));
    assertThat(share(claims.stream().filter(claim -> claim.said >= 0.9).toList(), Claim::holds))
        .isGreaterThan(0.93);
  }

  @Test
  void amongDriftsAChangeThatIsCalledNineInTenRealIsSo() {
    List<Claim> claims =
        Draws.seeds(
                500,
                seed -> {
                  double[] walk = Draws.wander(seed, ROWS, 1, 0.025);
                  return trial(
                      seed,
                      seed % 2 == 0 ? 1.8 : 1,
                      Double.POSITIVE_INFINITY,
                      row -> 40 * Math.exp(walk[row]),
                      SegmentRequest.DEFAULTS);
                })
            .stream()
            .flatMap(Trial::claims)
            .toList();
    assertThat(share(claims.stream().filter(claim -> claim.said >= 0.9).toList(), Claim::holds))
        .isGreaterThan(0.9);
    assertThat(meanSaid(claims.stream().filter(claim -> !claim.holds).toList())).isLessThan(0.7);
  }

  @ParameterizedTest(name = "a rise of {0}, with the size {1}")
  @CsvSource({"1, Infinity, 1.5", "1, 8, 2", "5, Infinity, 0.6", "5, 20, 0.5"})
  void placesRatesAndFactorsHoldAsOftenAsIsSaid(double rise, double size, double factor) {
    // Unless it is told so, an interval on a flat rate also allows for a slope, and holds too
    // often.
    SegmentRequest request =
        rise == 1
            ? Draws.with(new SegmentRequest.Between(Backgrounds.FLAT, true, List.of()))
            : SegmentRequest.DEFAULTS;
    List<Trial> trials =
        Draws.seeds(
                250,
                seed ->
                    trial(
                        seed,
                        factor,
                        size,
                        row -> 20 * Math.pow(rise, (double) row / ROWS),
                        request))
            .stream()
            .filter(trial -> trial.answer.fit().changes().size() == 1)
            .toList();
    assertThat(trials).hasSizeGreaterThan(200);
    Function<Trial, ChangeLocation> place = trial -> trial.find().orElseThrow().place();
    assertThat(share(trials, trial -> place.apply(trial).lastRow() == trial.lastRow))
        .as("exactly here")
        .isCloseTo(
            trials.stream()
                .map(place)
                .mapToDouble(ChangeLocation::probability)
                .average()
                .orElseThrow(),
            within(0.08));
    // An interval of whole rows holds more than its 95%.
    assertThat(
            share(
                trials,
                trial ->
                    place.apply(trial).low() <= trial.lastRow
                        && trial.lastRow <= place.apply(trial).high()))
        .as("places")
        .isBetween(0.93, 0.997);
    assertThat(
            share(
                trials,
                trial ->
                    trial.find().orElseThrow().factor().low() < factor
                        && factor < trial.find().orElseThrow().factor().high()))
        .as("factors")
        .isBetween(0.91, 0.99);
    assertThat(share(trials, CalibrationSlowTest::holdsFirstRate))
        .as("rates")
        .isBetween(0.91, 0.99);
    assertThat(share(trials, CalibrationSlowTest::holdsBand)).as("bands").isBetween(0.9, 0.99);
  }

  @Test
  void onSlopesThatAreTooMildToBeSureOfAFactorHoldsAsOftenAsIsSaid() {
    List<RateRatio> factors =
        Draws.seeds(
            300,
            seed -> {
              double slope =
                  seed % 3 == 0 ? 0 : new SplittableRandom(~seed).nextDouble(-0.4, 0.4) / ROWS;
              return trial(
                      seed,
                      1.7,
                      Double.POSITIVE_INFINITY,
                      row -> 40 * Math.exp(slope * row),
                      SegmentRequest.DEFAULTS)
                  .find()
                  .orElseThrow()
                  .factor();
            });
    assertThat(share(factors, factor -> factor.low() < 1.7 && 1.7 < factor.high()))
        .isBetween(0.91, 0.99);
  }

  @Test
  void onSlopesThatAreTooMildToBeSureOfABandHoldsAsOftenAsIsSaid() {
    List<Trial> takenForFlat =
        Draws.seeds(
                400,
                seed -> {
                  double slope = new SplittableRandom(~seed).nextDouble(-0.4, 0.4) / ROWS;
                  return trial(
                      seed,
                      1,
                      Double.POSITIVE_INFINITY,
                      row -> 15 * Math.exp(slope * row),
                      SegmentRequest.DEFAULTS);
                })
            .stream()
            .filter(trial -> trial.answer.model().isPlain())
            .toList();
    assertThat(share(takenForFlat, CalibrationSlowTest::holdsBand)).isBetween(0.85, 0.99);
  }

  @Test
  void anEpisodesFactorHoldsOnFlatRatesAndAsOftenAsTheManualSaysOnDrifts() {
    List<RateRatio> flat = factorsOfBursts(seed -> seed % 3 == 0);
    List<RateRatio> drifting = factorsOfBursts(seed -> seed % 3 != 0);
    Predicate<RateRatio> holds = factor -> factor.low() < 4 && 4 < factor.high();
    assertThat(share(Stream.concat(flat.stream(), drifting.stream()).toList(), holds))
        .isBetween(0.9, 0.99);
    // Each limit is 2.5 standard errors under its aim, which on a drift is only the manual's 85%.
    assertThat(share(flat, holds)).isGreaterThan(0.905);
    assertThat(share(drifting, holds)).isBetween(0.8, 0.99);
  }

  /** The seed's remainder by 3 sets the size of the drift. */
  private static List<RateRatio> factorsOfBursts(IntPredicate chosen) {
    return IntStream.range(0, 450)
        .parallel()
        .filter(chosen)
        .mapToObj(
            seed -> {
              double[] walk = Draws.wander(seed, ROWS, 1, seed % 3 * 0.0075);
              return Draws.segment(
                  Draws.poisson(
                      seed, ROWS, row -> 80 * Math.exp(walk[row]) * (row / 6 == 12 ? 4 : 1)));
            })
        .flatMap(answer -> answer.fit().episodes().stream())
        .map(FittedChanges.Episode::factor)
        .toList();
  }

  @ParameterizedTest(name = "with the size {0}")
  @CsvSource({"Infinity", "5"})
  void whereCountsDieOutTheBandStaysNearZeroAndHoldsTheRate(double size) {
    List<Trial> trials =
        Draws.seeds(
                60,
                seed -> {
                  double width = new SplittableRandom(~seed).nextDouble(8, 25);
                  return trial(
                      seed,
                      1,
                      size,
                      row -> 995 * Math.exp(-Math.pow((row - 30) / width, 2)),
                      SegmentRequest.DEFAULTS);
                })
            .stream()
            .filter(trial -> trial.answer.fit().range() != null)
            .toList();
    assertThat(trials).hasSizeGreaterThan(50);
    for (Trial trial : trials) {
      RateRange.Extreme lowest = trial.answer.fit().range().lowest();
      assertThat(lowest.rate()).isZero();
      assertThat(lowest.high()).isBetween(trial.rate.applyAsDouble(ROWS - 1), 0.2);
      assertThat(trial.answer.fit().course().at(ROWS - 20).high())
          .isBetween(trial.rate.applyAsDouble(ROWS - 20), 0.3);
    }
  }

  @Test
  void aTrendOfAFewRowsIsNoSureStepButAStepIsStillListed() {
    List<Double> onTrends =
        Draws.seeds(
            180,
            seed -> {
              int rows = 3 + (int) (seed % 9);
              long[] counts =
                  Draws.poisson(seed, rows, row -> 60 * Math.pow(3, row / (rows - 1.0)));
              return Draws.segment(counts).fit().changes().stream()
                  .mapToDouble(FittedChanges.Change::real)
                  .max()
                  .orElse(0);
            });
    assertThat(share(onTrends, real -> real > 0.9)).isLessThan(0.05);
    List<int[]> onSteps =
        Draws.seeds(
            90,
            seed ->
                Draws.lastRows(
                    Draws.segment(
                        Draws.poisson(seed, 3 + (int) (seed % 9), row -> row < 2 ? 60 : 180))));
    assertThat(share(onSteps, found -> found.length == 1 && found[0] == 2)).isGreaterThan(0.9);
  }

  @Test
  void noChangeIsNoLikelierThanAListedChangeLeavesRoomFor() {
    List<FittedChanges> doubtful =
        Draws.seeds(
                100,
                seed ->
                    trial(seed, 1.35, Double.POSITIVE_INFINITY, row -> 8, SegmentRequest.DEFAULTS)
                        .answer
                        .fit())
            .stream()
            .filter(fit -> fit.changes().size() == 1 && fit.changes().get(0).real() < 0.9)
            .toList();
    assertThat(doubtful)
        .hasSizeGreaterThan(30)
        .allMatch(fit -> fit.rows().numberOfChanges().get(0) + fit.changes().get(0).real() < 1.01);
  }

  @Test
  void aStepOfAnotherFitSupportsOnlyTheNearestChange() {
    // A falling trend with one rise after row 9 is the likeliest fit, and has no step after row 5.
    long[] counts = {
      4772, 6670, 4320, 5559, 3800, 2090, 2306, 782, 1355, 6562, 11382, 8008, 12176, 5230, 7639,
      4837, 6530, 8497, 7099, 3850, 2117, 4050, 1548, 2945, 2216
    };
    List<FittedChanges.Change> changes = Draws.segment(counts).fit().changes();
    assertThat(changes).extracting(FittedChanges.Change::lastRow).startsWith(5, 9);
    assertThat(changes.get(0).real()).isLessThan(0.5);
    assertThat(changes.get(0).factor().high()).isLessThan(1);
    assertThat(changes.get(1).real()).isGreaterThan(0.7);
  }

  @Test
  void aRateThatIsSaidToHaveMovedDid() {
    List<Claim> claims =
        Draws.seeds(
                600,
                seed -> {
                  double rise =
                      seed % 3 == 0 ? new SplittableRandom(~seed).nextDouble(-0.5, 0.5) : 0;
                  return trial(
                      seed,
                      seed % 3 == 1 ? 1.25 : 1,
                      Double.POSITIVE_INFINITY,
                      row -> 10 * Math.exp(rise * row / ROWS),
                      SegmentRequest.DEFAULTS);
                })
            .stream()
            .flatMap(
                trial ->
                    trial.answer.fit().changes().stream()
                        .filter(change -> change.moved() > 0.95)
                        .map(
                            change ->
                                new Claim(
                                    change.real(),
                                    (trial.rate.applyAsDouble(ROWS) - trial.rate.applyAsDouble(0))
                                            * (change.factor().value() - 1)
                                        > 0)))
            .toList();
    assertThat(share(claims, Claim::holds)).isGreaterThan(0.95);
    assertThat(meanSaid(claims)).as("that it was a step").isLessThan(0.8);
  }

  @Test
  void anEpisodeOnATrendHasItsFactor() {
    List<FittedChanges.Episode> episodes =
        Draws.seeds(
                200,
                seed ->
                    Draws.segment(
                            Draws.poisson(
                                seed,
                                ROWS,
                                row -> 60 * Math.exp(row / 100.0) * (row / 8 == 9 ? 0.5 : 1)))
                        .fit())
            .stream()
            .filter(fit -> fit.lastingChanges().isEmpty())
            .flatMap(fit -> fit.episodes().stream())
            .toList();
    assertThat(episodes).hasSizeBetween(188, 203);
    assertThat(
            share(
                episodes, episode -> episode.factor().low() < 0.5 && 0.5 < episode.factor().high()))
        .isBetween(0.9, 0.99);
  }

  private static boolean holdsFirstRate(Trial trial) {
    FittedChanges.Segment first = trial.answer.fit().segments().get(0);
    double mean =
        IntStream.range(0, first.lastRow()).mapToDouble(trial.rate).average().orElseThrow();
    return first.low() < mean && mean < first.high();
  }

  private static boolean holdsBand(Trial trial) {
    FittedRate.Point fitted = trial.answer.fit().course().at(ROWS - 20);
    double rate = trial.rate.applyAsDouble(ROWS - 20);
    return fitted.low() < rate && rate < fitted.high();
  }
}
