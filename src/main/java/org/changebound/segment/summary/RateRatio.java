package org.changebound.segment.summary;

import org.changebound.segment.laplace.FittedCurve;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.Jumps;

/**
 * One rate over another, with its 95% interval. It is infinite, or NaN, where the other is 0 or was
 * never seen.
 */
public record RateRatio(double value, double low, double high) {
  /** Of a jump in a fit's linear predictor, at a place. */
  static RateRatio ofJump(LaplaceFit fit, Jumps.Estimate jump, int place) {
    double reach = FittedCurve.ERRORS_95 * Math.sqrt(jump.variance());
    return new RateRatio(
        fit.factorOf(jump.mean(), place),
        fit.factorOf(jump.mean() - reach, place),
        fit.factorOf(jump.mean() + reach, place));
  }
}
