package org.changebound.segment.laplace;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.input.time.Times;
import org.changebound.numeric.SortedArrays;
import org.jspecify.annotations.Nullable;

/** The fitted rate of each cell, with its band, and taken apart into steps, season and the rest. */
public final class FittedCurve {
  /** The standard errors on each side of a 95% interval. */
  public static final double ERRORS_95 = 1.959964;

  // Up to this standard error, a log rate is close enough to normal, even among zeros.
  private static final double TRUSTED_ERROR = 1;
  // Keeps a band finite across a long gap, where it says nothing anyway.
  private static final double MOST_ERROR = 15;

  private final CountLikelihood law;
  private final PooledRows cells;
  private final Season season;
  private final double[] predictor;
  private final double[] variances;
  private final double[] coefficients;
  private final int[] steps;
  // The sum of the jumps before each segment.
  private final double[] levels;
  private final double leastLimit;
  private double @Nullable [] zeroLimits;

  FittedCurve(LaplaceFit fit, FilteredJumps jumps, double[] variances) {
    this.variances = variances;
    law = fit.law;
    cells = fit.model.cells;
    season = fit.model.season;
    leastLimit = ZeroRuns.leastLimit(cells, law);
    predictor = fit.predictor.logs();
    double scale = fit.seasonScale();
    coefficients = Arrays.stream(jumps.filter().coefficients).map(each -> scale * each).toArray();
    steps = fit.steps();
    levels = new double[steps.length + 1];
    Arrays.setAll(levels, k -> k == 0 ? 0 : levels[k - 1] + jumps.jump(steps[k - 1]));
  }

  /** Of a row, for each unit of exposure. */
  public double rate(int row) {
    return shifted(cells.cellOf(row), 0);
  }

  /** The lower end of the 95% band. */
  public double low(int row) {
    int cell = cells.cellOf(row);
    return shifted(cell, error(cell) * -ERRORS_95);
  }

  public double high(int row) {
    int cell = cells.cellOf(row);
    double high = shifted(cell, error(cell) * ERRORS_95);
    if (error(cell) > TRUSTED_ERROR) {
      zeroLimits = zeroLimits == null ? ZeroRuns.limits(cells, law) : zeroLimits;
      high = Math.max(shifted(cell, TRUSTED_ERROR * ERRORS_95), Math.min(high, zeroLimits[cell]));
    }
    return Math.max(high, leastLimit);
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

  private double shifted(int cell, double shift) {
    return law.rate(predictor[cell] + shift);
  }

  private double error(int cell) {
    return Math.min(MOST_ERROR, Math.sqrt(Math.max(0, variances[cell])));
  }

  private double unseasoned(int cell) {
    return predictor[cell] - (season.size() == 0 ? 0 : season.at(cells.moment(cell), coefficients));
  }
}
