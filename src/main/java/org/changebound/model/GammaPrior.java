package org.changebound.model;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/** A Gamma(alpha, rate beta) prior on a Poisson rate. */
public record GammaPrior(double alpha, double beta) {
  public static GammaPrior of(Model model, int segment) {
    return new GammaPrior(model.alpha().get(segment), model.beta());
  }

  /**
   * ln E[r^count exp(-r exposure)] under the prior, less the same at r = rate: a segment's log
   * evidence over its log likelihood at that rate, as a function of its count. It keeps its digits
   * at any count.
   */
  public DoubleUnaryOperator logEvidenceOver(double rate, double exposure) {
    double withoutCounts = GammaFunctions.logGammaAbout(alpha, beta * rate);
    return count ->
        GammaFunctions.logGammaAbout(alpha + count, (beta + exposure) * rate) - withoutCounts;
  }

  public double posteriorMean(double count, double exposure) {
    return (alpha + count) / (beta + exposure);
  }

  /** ln(beta^alpha / Gamma(alpha)). */
  public double logNormaliser() {
    return alpha * FastMath.log(beta) - GammaFunctions.logGamma(alpha);
  }
}
