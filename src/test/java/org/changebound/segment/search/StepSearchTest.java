package org.changebound.segment.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.segment.Draws;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.laplace.LaplaceModel;
import org.changebound.segment.laplace.PooledRows;
import org.changebound.segment.laplace.Season;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.CountSeries;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the search promises on every background. */
class StepSearchTest {
  static List<Background> backgrounds() {
    return Backgrounds.ALL;
  }

  private static LaplaceFit start(
      Background background, long[] counts, int shortest, int... steps) {
    CountSeries series = CountSeries.of(counts);
    var cells = new PooledRows(series.data(), series.data().exposure(), series.timeline(), null);
    var assumed =
        new LaplaceModel.Assumptions(
            new Noise.Poisson(1),
            true,
            new ChangePrior(counts.length, shortest),
            JumpPrior.SPANNING);
    return new LaplaceModel(cells, Season.NONE, assumed)
        .start(background, Double.POSITIVE_INFINITY, steps);
  }

  @ParameterizedTest
  @MethodSource("backgrounds")
  void itDropsFalseStepsMovesMisplacedOnesAndAddsABurst(Background background) {
    long[] counts = Draws.poisson(1, 400, row -> (row < 150 ? 100 : 200) * (row / 4 == 75 ? 2 : 1));
    assertThat(StepSearch.from(start(background, counts, 1, 40, 147, 220, 224)).steps())
        .containsExactly(150, 300, 304);
  }

  @ParameterizedTest
  @MethodSource("backgrounds")
  void aForcedNumberKeepsTheStrongestStepsAndTheShortestSegment(Background background) {
    long[] counts = Draws.poisson(2, 300, row -> row < 100 ? 50 : row < 200 ? 200 : 130);
    LaplaceFit found = StepSearch.from(start(background, counts, 20, 100, 200));
    assertThat(StepSearch.force(found, 1).steps()).containsExactly(100);
    LaplaceFit more = StepSearch.force(found, 5);
    assertThat(more.steps()).hasSize(5).contains(100, 200);
    assertThat(
            IntStream.rangeClosed(0, 5)
                .map(i -> more.edge(i + 1) - more.edge(i))
                .min()
                .orElseThrow())
        .isGreaterThanOrEqualTo(20);
  }

  @ParameterizedTest
  @CsvSource({"trend, 1, 4", "trend, 30, 1.4", "smooth, 5, 2", "wander, 200, 1.4"})
  void oneScanGivesThePlacesThatAFitAtEachWould(String background, double rate, double factor) {
    double distance = 0;
    for (int seed = 0; seed < 10; seed++) {
      long[] counts =
          Draws.poisson(seed, 200, row -> rate * Math.exp(row / 300.0) * (row < 100 ? 1 : factor));
      LaplaceFit fit =
          StepSearch.force(start(Backgrounds.named(background).orElseThrow(), counts, 1, 100), 1);
      PlacePosterior scanned = new StepScan(fit).places(1);
      double[] logs = new double[199];
      // A fit's weight holds its own guess at the number of places.
      Arrays.setAll(
          logs,
          i -> {
            LaplaceFit there = fit.with(new int[] {i + 1});
            Jumps jumps = there.jumps();
            return there.logWeight() - jumps.logPlaces(i + 1, jumps.jump(i + 1), 200);
          });
      PlacePosterior refitted = PlacePosterior.of(1, logs);
      distance +=
          IntStream.range(1, 200)
                  .mapToDouble(
                      place ->
                          Math.abs(scanned.probabilityAt(place) - refitted.probabilityAt(place)))
                  .sum()
              / 2;
    }
    assertThat(distance / 10).as("the mean total variation").isLessThan(0.05);
  }
}
