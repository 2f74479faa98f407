package org.changebound.segment.laplace;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.input.time.Times;
import org.changebound.numeric.SortedArrays;

/** The fitted rate of each cell, with its band, and taken apart into steps, season and the rest. */
public final class FittedCurve {
  private final CountLikelihood law;
  private final PooledRows cells;
  private final Season season;
  private final double[] predictor;
  private final double[] variances;
  private final double[] coefficients;
  private final int[] steps;
  // The sum of the jumps before each segment.
  private final double[] levels;

  FittedCurve(LaplaceFit fit, FilteredJumps jumps, double[] variances) {
    this.variances = variances;
    law = fit.law;
    cells = fit.model.cells;
    season = fit.model.season;
    predictor = fit.predictor.logs();
    double scale = fit.seasonScale();
    coefficients = Arrays.stream(jumps.filter().coefficients).map(each -> scale * each).toArray();
    steps = fit.steps();
    levels = new double[steps.length + 1];
    Arrays.setAll(levels, k -> k == 0 ? 0 : levels[k - 1] + jumps.jump(steps[k - 1]));
  }

  /** Of a row, for each unit of exposure, at so many standard errors from the fit. */
  public double rate(int row, double errors) {
    int cell = cells.cellOf(row);
    return law.rate(predictor[cell] + errors * Math.sqrt(Math.max(0, variances[cell])));
  }

  public double rateWithoutSeason(int row) {
    return law.rate(unseasoned(cells.cellOf(row)));
  }

  /** The rate without the season, had there been no step. */
  public double background(int row) {
    int cell = cells.cellOf(row);
    return law.rate(unseasoned(cell) - levels[SortedArrays.lastAtMost(steps, cell) + 1]);
  }

  /** The season's factor in each of so many equal parts of a year. */
  public double[] seasonByPart(int parts) {
    return IntStream.range(0, parts)
        .mapToDouble(
            part -> FastMath.exp(season.at(Times.YEAR * (part + 0.5) / parts, coefficients)))
        .toArray();
  }

  public double meanSeason() {
    return Arrays.stream(seasonByPart(48)).average().orElseThrow();
  }

  /** The fitted season as one curve, which is all that a long series needs. */
  public Season seasonAsFitted() {
    Season pattern = season;
    double[] fitted = coefficients;
    return season.size() == 0
        ? Season.NONE
        : new Season(1, moment -> new double[] {pattern.at(moment, fitted)});
  }

  private double unseasoned(int cell) {
    return predictor[cell] - (season.size() == 0 ? 0 : season.at(cells.moment(cell), coefficients));
  }
}
