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

  /** The same, less the log likelihood at a given rate. It keeps its digits at any count. */
  public double logEvidenceOver(double rate, double count, double exposure) {
    return GammaFunctions.logGammaAbout(alpha + count, (beta + exposure) * rate)
        - GammaFunctions.logGammaAbout(alpha, beta * rate);
  }

  public double posteriorMean(double count, double exposure) {
    return (alpha + count) / (beta + exposure);
  }

  /** ln(beta^alpha / Gamma(alpha)). */
  public double logNormaliser() {
    return alpha * FastMath.log(beta) - GammaFunctions.logGamma(alpha);
  }
}
