package org.changebound.segment.laplace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.background.Background;
import org.changebound.segment.background.Hyperparameter;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Noise;

/**
 * Counts whose log rate is a background, a season and some steps. Their evidence is Laplace's
 * approximation about the posterior mode. It is good to a few hundredths where each free part of
 * the rate has some tens of counts, and is low by up to about 0.1 for each that has none.
 */
public final class LaplaceModel {
  // The logarithms of the season's scale, and of the mean rate over the negative binomial's size.
  static final Hyperparameter SEASON = new Hyperparameter(-1.5, -6, 1.5);
  static final Hyperparameter EXCESS = new Hyperparameter(-1.5, -5, 30);
  // What a season, and a negative binomial's size, must gain in log evidence.
  private static final double SEASON_COST = 4;
  private static final double EXCESS_COST = 2;

  /**
   * What is taken as known of the series.
   *
   * @param noise has no negative binomial's size of its own
   * @param fitsSize whether the counts may be negative binomial on top of that
   */
  public record Assumptions(Noise noise, boolean fitsSize, ChangePrior changes, JumpPrior jumps) {}

  final PooledRows cells;
  final Season season;
  final Assumptions assumed;
  // One filter is shared by all fits, except those being scanned, which keep their own.
  final KalmanFilter filter;
  final JumpInformation information;

  private final double[] curveValues;
  private final Map<Noise, CountLikelihood> laws = new HashMap<>();

  public LaplaceModel(PooledRows cells, Season season, Assumptions assumed) {
    this.cells = cells;
    this.season = season;
    this.assumed = assumed;
    curveValues = new double[cells.size * season.size()];
    for (int cell = 0; cell < cells.size && season.size() > 0; cell++) {
      System.arraycopy(
          season.curves().apply(cells.moment(cell)),
          0,
          curveValues,
          cell * season.size(),
          season.size());
    }
    filter = newFilter();
    information = new JumpInformation(filter);
  }

  /** A fit at the background's first guesses, with about the given negative binomial size. */
  public LaplaceFit start(Background background, double size, int[] lastRows) {
    double excess =
        assumed.fitsSize() ? EXCESS.clamped(FastMath.log(cells.meanRate / size)) : EXCESS.least();
    return fit(
        new TunedBackground(background, background.guesses(cells.rows()), SEASON.guess(), excess),
        lastRows);
  }

  /** The fit of steps after the given rows, which must end cells. */
  public LaplaceFit fit(TunedBackground setting, int[] lastRows) {
    double[] predictor = law(setting).roughPredictor();
    return new LaplaceFit(
        this,
        setting,
        Arrays.stream(lastRows).map(cells::cellOf).toArray(),
        LinearPredictor.of(predictor));
  }

  public boolean hasSeason() {
    return season.size() > 0;
  }

  KalmanFilter newFilter() {
    return new KalmanFilter(cells, curveValues);
  }

  Noise noise(TunedBackground setting) {
    return setting.isOverdispersed()
        ? Noise.of(assumed.noise().dispersion(), cells.meanRate / FastMath.exp(setting.excess()))
        : assumed.noise();
  }

  CountLikelihood law(TunedBackground setting) {
    return laws.computeIfAbsent(noise(setting), noise -> new CountLikelihood(cells, noise));
  }

  double cost(TunedBackground setting) {
    return setting.background().cost(cells.rows())
        + (hasSeason() ? SEASON_COST : 0)
        + (setting.isOverdispersed() ? EXCESS_COST : 0);
  }
}
