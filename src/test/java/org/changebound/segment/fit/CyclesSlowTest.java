package org.changebound.segment.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.changebound.segment.Draws.DAY;
import static org.changebound.segment.Draws.HOUR;

import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.changebound.segment.Draws;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.summary.FittedRate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CyclesSlowTest {
  private static double daily(double hour) {
    return 1 + 0.8 * Math.sin(2 * Math.PI * hour / 24);
  }

  private static double weekly(int day) {
    return day % 7 < 5 ? 1.16 : 0.6;
  }

  private static List<String> names(SegmentAnswer answer) {
    return answer.model().cycles().stream().map(Cycle::name).toList();
  }

  @ParameterizedTest
  @CsvSource({"14, 100", "28, 100", "28, 100000"})
  void aStepDoesNotLeakIntoTheFactors(int days, double rate) {
    long[] counts =
        Draws.poisson(
            1, 24 * days, row -> rate * daily(row) * weekly(row / 24) * (row < 200 ? 1 : 1.6));
    SegmentAnswer answer = Draws.segment(Draws.dated(counts, HOUR));
    assertThat(names(answer)).containsExactly("daily", "weekly");
    assertThat(Draws.lastRows(answer)).containsExactly(200);
    assertThat(answer.warnings().toString().contains("repeats fewer than 3 times"))
        .isEqualTo(days < 21);
    assertThat(answer.model().cycles().get(0).factors())
        .containsExactly(
            IntStream.range(0, 24).mapToDouble(CyclesSlowTest::daily).toArray(), within(0.1));
    double[] week = answer.model().cycles().get(1).factors();
    assertThat(IntStream.range(0, 7).mapToDouble(day -> week[day * week.length / 7]).toArray())
        .containsExactly(
            IntStream.range(0, 7).mapToDouble(CyclesSlowTest::weekly).toArray(), within(0.05));
  }

  @Test
  void aBurstNeitherHidesACycleNorJoinsIt() {
    long[] counts = Draws.poisson(1, 24 * 21, row -> 50 * daily(row) * (row / 5 == 40 ? 200 : 1));
    SegmentAnswer answer = Draws.segment(Draws.dated(counts, HOUR));
    assertThat(names(answer)).containsExactly("daily");
    assertThat(Draws.lastRows(answer)).containsExactly(200, 205);
  }

  @Test
  void aRateThatWandersHasNoCycle() {
    List<AdjustedRows> prepared =
        Draws.seeds(
            40,
            seed -> {
              double[] logs = Draws.wander(seed, 24 * 28, 0.95, 0.1);
              long[] counts = Draws.poisson(seed, logs.length, row -> 200 * Math.exp(logs[row]));
              return AdjustedRows.prepare(Draws.dated(counts, HOUR), SegmentRequest.DEFAULTS, 1);
            });
    assertThat(prepared).filteredOn(rows -> !rows.cycles().isEmpty()).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void aCycleMayChangeItsShape() {
    long[] counts =
        Draws.poisson(
            1, 7 * 104, row -> 300 * (row < 378 ? weekly(row) : row % 7 < 5 ? 0.96 : 1.1));
    SegmentAnswer answer = Draws.segment(Draws.dated(counts, DAY));
    assertThat(answer.model().cycles()).singleElement().matches(Cycle::evolves);
    assertThat(answer.fit().lastingChanges()).isEmpty();
    // Only the weeks around the switch can be misjudged.
    assertThat(answer.fit().changes()).allMatch(change -> Math.abs(change.lastRow() - 378) <= 28);
  }

  @ParameterizedTest
  @CsvSource({"24, 240", "52, 260", "365.25, 1100"})
  void aNamedPeriodIsTakenOutBesideAStep(double period, int rows) {
    long[] counts =
        Draws.poisson(1, rows, row -> 400 * daily(24 * row / period) * (row < 100 ? 1 : 1.5));
    SegmentAnswer answer =
        Draws.segment(
            CountSeries.of(counts),
            Draws.with(new SegmentRequest.Between(null, true, List.of(period))));
    assertThat(answer.model().cycles()).singleElement().matches(cycle -> cycle.rows() == period);
    assertThat(Draws.lastRows(answer)).containsExactly(100);
  }

  @Test
  void theYearIsListedFromJanuary() {
    long[] counts =
        Draws.poisson(
            1,
            260,
            row -> 500 * Math.exp(0.4 * Math.cos(2 * Math.PI * (7 * row + 3.5 - 197) / 365.25)));
    SegmentAnswer answer = Draws.segment(Draws.dated(counts, 7 * DAY));
    assertThat(answer.fit().changes()).isEmpty();
    assertThat(names(answer)).containsExactly("yearly");
    double[] months = answer.model().cycles().get(0).factors();
    assertThat(months[6] / months[0]).isCloseTo(Math.exp(0.8), withinPercentage(4));
  }

  @Test
  void eventsHaveCyclesToo() {
    SegmentAnswer answer =
        Draws.segment(
            Draws.readTimes(
                Draws.events(
                        1,
                        14 * DAY,
                        0.009,
                        time -> 0.003 * daily(time / HOUR) * (time < 8.3 * DAY ? 1 : 1.5))
                    .map(time -> time + Draws.MONDAY)));
    assertThat(names(answer)).containsExactly("daily");
    assertThat(answer.fit().changes())
        .singleElement()
        .satisfies(
            change -> {
              assertThat(answer.series().timeline().edge(change.lastRow()))
                  .isCloseTo(Draws.MONDAY + 8.3 * DAY, within(6 * HOUR));
              assertThat(1.5).isBetween(change.factor().low(), change.factor().high());
            });
  }

  @Test
  void noiseThatSwellsWithTheCycleMakesNoOutliersAndNoChanges() {
    IntToDoubleFunction rate = row -> 50 * Math.exp(2 * Math.sin(2 * Math.PI * row / 24));
    List<SegmentAnswer> answers =
        Draws.seeds(
            40,
            seed ->
                Draws.segment(Draws.dated(Draws.negativeBinomial(seed, 24 * 28, 4, rate), HOUR)));
    assertThat(answers)
        .filteredOn(
            answer -> !answer.fit().changes().isEmpty() || !answer.model().outliers().isEmpty())
        .hasSizeLessThanOrEqualTo(2);
    assertThat(
            answers.stream()
                .mapToDouble(answer -> answer.model().noise().size())
                .average()
                .orElseThrow())
        .isBetween(3.6, 4.6);
  }

  /** The share of seeded series whose only change is within a margin of the true one. */
  private static double found(
      int many,
      int margin,
      ToIntFunction<SplittableRandom> at,
      BiFunction<SplittableRandom, Integer, CountSeries> series) {
    return Draws.seeds(
            many,
            seed -> {
              var random = new SplittableRandom(seed);
              int lastRow = at.applyAsInt(random);
              int[] changes = Draws.lastRows(Draws.segment(series.apply(random, lastRow)));
              return changes.length == 1 && Math.abs(changes[0] - lastRow) <= margin ? 1 : 0;
            })
        .stream()
        .mapToInt(Integer::intValue)
        .average()
        .orElseThrow();
  }

  @Test
  void daysThatCloseOrOpenAreOneLastingChange() {
    assertThat(
            found(
                40,
                7,
                random -> random.nextInt(40, 400),
                (random, at) -> {
                  int firstClosed = random.nextInt(7);
                  int closed = random.nextInt(1, 4);
                  boolean opens = random.nextBoolean();
                  double level = Math.exp(random.nextDouble(3, 8));
                  return Draws.dated(
                      Draws.poisson(
                          at,
                          at + random.nextInt(40, 400),
                          row ->
                              (row + firstClosed) % 7 < closed && (row < at) == opens ? 0 : level),
                      DAY);
                }))
        .isGreaterThanOrEqualTo(0.9);
  }

  @ParameterizedTest(name = "a period of {0} rows")
  @CsvSource({"7, 86400, 40, 300, 60", "24, 3600, 240, 500, 20"})
  void aSwitchOfShapeIsOneChangeAtHighCountsToo(
      int period, double width, int shortest, int longest, int many) {
    assertThat(
            found(
                many,
                period,
                random -> random.nextInt(shortest, longest),
                (random, at) -> {
                  int shift = random.nextInt(period);
                  int quietRows = random.nextInt(period / 5, period / 2 + 1);
                  double quiet = random.nextInt(3) > 0 ? 0 : random.nextDouble(0.3);
                  boolean opens = random.nextBoolean();
                  double level = Math.exp(random.nextDouble(8, 14));
                  IntPredicate isQuiet =
                      row -> (row + shift) % period < quietRows && (row < at) == opens;
                  return Draws.dated(
                      Draws.poisson(
                          at,
                          at + random.nextInt(shortest, longest),
                          row -> isQuiet.test(row) ? quiet * level : level),
                      width);
                }))
        .isGreaterThanOrEqualTo(0.94);
  }

  @ParameterizedTest(name = "{0} days close, at a rate of {1}")
  @CsvSource({"1, 200", "2, 80", "3, 100000"})
  void theRatesAroundASwitchAreMeansOverOpenAndClosedDays(int closed, double level) {
    long[] counts = Draws.poisson(1, 350, row -> row >= 175 && row % 7 < closed ? 0 : level);
    var segments = Draws.segment(Draws.dated(counts, DAY)).fit().segments();
    assertThat(segments).hasSize(2);
    assertThat(segments.get(0).rate() / level).isBetween(0.97, 1.03);
    assertThat(segments.get(1).rate() / level * 7 / (7 - closed)).isBetween(0.97, 1.03);
  }

  @Test
  void theFitBesideASwitchOfShapeHasNoSpike() {
    List<Boolean> spiky =
        Draws.seeds(
            60,
            seed -> {
              var random = new SplittableRandom(~seed);
              int at = random.nextInt(40, 300);
              int shift = random.nextInt(7);
              int quietDays = random.nextInt(2, 4);
              double quiet = random.nextBoolean() ? 0 : random.nextDouble(0.3);
              boolean opens = random.nextBoolean();
              double level = Math.exp(random.nextDouble(5, 9));
              IntPredicate mayBeQuiet = row -> (row + shift) % 7 < quietDays;
              long[] counts =
                  Draws.poisson(
                      seed,
                      at + random.nextInt(40, 300),
                      row -> mayBeQuiet.test(row) && (row < at) == opens ? quiet * level : level);
              FittedRate fit = Draws.segment(Draws.dated(counts, DAY)).fit().course();
              // The other days have one rate throughout.
              return IntStream.range(at - 14, at + 14)
                  .filter(mayBeQuiet.negate())
                  .anyMatch(row -> Math.abs(fit.at(row).rate() / level - 1) > 0.15);
            });
    assertThat(spiky).filteredOn(each -> each).hasSizeLessThanOrEqualTo(3);
  }

  @Test
  void countsThatDieOutHaveNoCycle() {
    assertThat(
            Draws.seeds(
                40,
                seed -> {
                  var random = new SplittableRandom(~seed);
                  double first = Math.exp(random.nextDouble(3, 10));
                  double life = random.nextDouble(4, 60);
                  return Draws.segment(
                      Draws.poisson(
                          seed, random.nextInt(200, 1200), row -> first * Math.exp(-row / life)));
                }))
        .allMatch(answer -> answer.model().cycles().isEmpty());
  }

  @Test
  void oneOutbreakInYearsOfDaysIsNoYearlyCycleAndHasItsOwnPeak() {
    Draws.seeds(
        16,
        seed -> {
          var random = new SplittableRandom(~seed);
          int rows = random.nextInt(750, 1500);
          int peak = seed % 2 == 0 ? 0 : random.nextInt(rows);
          double width = random.nextDouble(10, 60);
          IntToDoubleFunction fall =
              row -> Math.pow(Math.abs(row - peak) / width, peak == 0 ? 1 : 2);
          long[] counts =
              Draws.poisson(seed, rows, row -> 5000 * Math.exp(-fall.applyAsDouble(row)));
          SegmentAnswer answer = Draws.segment(Draws.dated(counts, DAY));
          assertThat(answer.model().cycles()).isEmpty();
          return assertThat(answer.fit().range().highest().rate()).isBetween(4500.0, 5500.0);
        });
  }

  @Test
  void theWeekendsOfTwoWeeksOfDaysAreNoChanges() {
    assertThat(
            Draws.seeds(
                35,
                seed ->
                    Draws.segment(
                        Draws.dated(
                            Draws.poisson(
                                seed, 14 + (int) (seed % 7), row -> row % 7 < 5 ? 400 : 240),
                            DAY))))
        .filteredOn(answer -> !answer.fit().changes().isEmpty())
        .hasSizeLessThan(3);
  }

  @Test
  void theTurnOfTheMonthOrAPaydayIsNoEpisode() {
    assertThat(
            found(
                12,
                3,
                random -> random.nextInt(80, 500),
                (random, at) -> {
                  int payday = random.nextInt(1, 26);
                  double level = Math.exp(random.nextDouble(4, 8));
                  return Draws.dated(
                      Draws.poisson(
                          at,
                          at + random.nextInt(80, 500),
                          row -> {
                            LocalDate date = LocalDate.of(2024, 1, 1).plusDays(row);
                            boolean busy =
                                date.getDayOfMonth() == payday
                                    || date.plusDays(1).getDayOfMonth() == 1;
                            return level * (busy ? 2 : 1) * weekly(row) * (row < at ? 1 : 0.6);
                          }),
                      DAY);
                }))
        .isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void aSundayThatIsUnlikeItsSaturdayIsNoChange() {
    assertThat(
            found(
                12,
                3,
                random -> random.nextInt(250, 500),
                (random, at) -> {
                  int rows = at + random.nextInt(300, 500);
                  double[] logs = Draws.wander(at, rows, 0.9, random.nextDouble(0.08));
                  double level = Math.exp(random.nextDouble(4, 7));
                  return Draws.dated(
                      Draws.poisson(
                          at,
                          rows,
                          row -> {
                            int day = row / 24 % 7;
                            double shape =
                                day < 5
                                    ? daily(row)
                                    : day == 5 ? daily(row - 4) : 0.3 * daily(2 * row);
                            return level * shape * Math.exp(logs[row]) * (row < at ? 1 : 3);
                          }),
                      HOUR);
                }))
        .isGreaterThanOrEqualTo(0.9);
  }
}
