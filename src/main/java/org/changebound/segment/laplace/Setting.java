package org.changebound.segment.laplace;

import org.changebound.segment.background.Background;

/**
 * A background with a value for each tuned constant, as a logarithm.
 *
 * @param constants the background's own
 * @param season the scale of the season's coefficients
 * @param excess the mean rate over the negative binomial's size; at its least, there is no such
 *     noise
 */
public record Setting(Background background, double[] constants, double season, double excess) {

  public Setting withNoiseOf(Setting other) {
    return withExcess(other.excess);
  }

  boolean isOverdispersed() {
    return excess > LaplaceModel.EXCESS.least();
  }

  Setting withConstant(int index, double value) {
    double[] changed = constants.clone();
    changed[index] = value;
    return new Setting(background, changed, season, excess);
  }

  Setting withSeason(double value) {
    return new Setting(background, constants, value, excess);
  }

  Setting withExcess(double value) {
    return new Setting(background, constants, season, value);
  }
}
