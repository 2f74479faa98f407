package org.changebound.segment.laplace;

import org.changebound.segment.background.Background;

/**
 * A background with a value for each hyperparameter, on the log scale.
 *
 * @param constants the background's own
 * @param season the scale of the season's coefficients
 * @param excess the mean rate over the negative binomial's size; at its least, there is no such
 *     noise
 */
public record TunedBackground(
    Background background, double[] constants, double season, double excess) {

  public TunedBackground withNoiseOf(TunedBackground other) {
    return withExcess(other.excess);
  }

  boolean isOverdispersed() {
    return excess > LaplaceModel.EXCESS.least();
  }

  TunedBackground withConstant(int index, double value) {
    double[] changed = constants.clone();
    changed[index] = value;
    return new TunedBackground(background, changed, season, excess);
  }

  TunedBackground withSeason(double value) {
    return new TunedBackground(background, constants, value, excess);
  }

  TunedBackground withExcess(double value) {
    return new TunedBackground(background, constants, season, value);
  }
}
