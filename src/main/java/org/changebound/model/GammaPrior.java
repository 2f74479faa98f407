package org.changebound.model;

import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/**
 * A Gamma(alpha, rate beta) prior on a Poisson rate. Its evidence is defined here alone; the tuned
 * solvers tabulate the same expression, and are tested against this one.
 */
public record GammaPrior(double alpha, double beta) {
  public static GammaPrior of(Model model, int segment) {
    return new GammaPrior(model.alpha().get(segment), model.beta());
  }

  /**
   * ln E[rate^count exp(-rate exposure)]: the probability of a segment's counts, but for their
   * factorials, which are the same for every segmentation.
   */
  public double logEvidence(double count, double exposure) {
    return logNormaliser() - new GammaPrior(alpha + count, beta + exposure).logNormaliser();
  }

  /** ln(beta^alpha / Gamma(alpha)). */
  public double logNormaliser() {
    return alpha * FastMath.log(beta) - GammaFunctions.logGamma(alpha);
  }
}
