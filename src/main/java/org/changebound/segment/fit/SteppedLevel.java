package org.changebound.segment.fit;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.segment.background.Backgrounds;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.laplace.LaplaceModel;
import org.changebound.segment.laplace.PooledRows;
import org.changebound.segment.laplace.Season;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.search.StepSearch;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;

/**
 * The level of a series, as steps on a flat rate, a trend or a smooth course, apart from a pattern
 * that repeats.
 *
 * @param rates of each row, up to a constant
 * @param rigid whether it is a few steps on at most a trend, too stiff to have taken up any noise
 */
record SteppedLevel(double[] rates, int steps, boolean rigid) {
  private static final int MOST_CELLS = 1500;
  private static final int FEW_STEPS = 6;

  /** The known factors are taken out first. The pattern's time is in rows. */
  static SteppedLevel beside(Observations data, double[] factors, Season pattern) {
    int rows = data.rows();
    var cells =
        new PooledRows(
            data.times(factors),
            data.exposure(),
            Timeline.ofRows(rows),
            rows > MOST_CELLS ? PooledRows.grid(rows, MOST_CELLS, new int[0]) : null);
    var model =
        new LaplaceModel(
            cells,
            pattern,
            new LaplaceModel.Assumptions(
                new Noise.Poisson(1), true, new ChangePrior(rows, 1), JumpPrior.SPANNING));
    double size = new NeighbourPairs(data.times(factors), 1).negativeBinomialSize(1);
    LaplaceFit fit =
        Stream.of(Backgrounds.FLAT, Backgrounds.TREND, Backgrounds.SMOOTH)
            .map(background -> StepSearch.from(model.start(background, size, new int[0]).retuned()))
            .max(Comparator.comparingDouble(LaplaceFit::logWeight))
            .orElseThrow();
    return new SteppedLevel(
        IntStream.range(0, rows).mapToDouble(fit.curve()::rateWithoutSeason).toArray(),
        fit.steps().length,
        !fit.setting().background().equals(Backgrounds.SMOOTH) && fit.steps().length <= FEW_STEPS);
  }
}
