package org.changebound.estimate;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/**
 * What one segment adds to the log posterior, from its count n and its length.
 *
 * <p>With a = n + alpha and b = beta + length, integrating the rate out gives the mass ln Gamma(a)
 * - a ln b. Setting the rate to its mode gives the score (a-1)(ln(a-1) - 1) - (a-1) ln b. The parts
 * that depend on n alone are tabulated as far as the counts have reached, and computed past that.
 * Where a &lt; 1 the density has no finite peak, and the score is that of a = 1, at a rate of 0.
 */
final class SegmentTerms {
  private final double alpha;
  private final int limit;
  private double[] logGamma = new double[0];
  // The score less the mass, but for ln b.
  private double[] excess = new double[0];

  SegmentTerms(double alpha, int limit) {
    this.alpha = alpha;
    this.limit = limit;
  }

  double[] logGammaTable() {
    return logGamma;
  }

  double[] excessTable() {
    return excess;
  }

  /** Extends the tables to a count, unless it is past their limit. */
  void prepareFor(long count) {
    int known = logGamma.length;
    if (count >= known && count < limit) {
      int size = (int) Math.min(count + count / 4 + 64, limit);
      logGamma = Arrays.copyOf(logGamma, size);
      excess = Arrays.copyOf(excess, size);
      for (int n = known; n < size; n++) {
        logGamma[n] = GammaFunctions.logGamma(shape(n));
        excess[n] = peak(n) - logGamma[n];
      }
    }
  }

  /** The shape of the rate's posterior. */
  double shape(long count) {
    return (double) count + alpha;
  }

  /** The mode of the rate's posterior, times beta + length. */
  double mode(long count) {
    return Math.max(shape(count) - 1, 0);
  }

  double mass(long count, double logExposure) {
    double shape = shape(count);
    return (count < logGamma.length ? logGamma[(int) count] : GammaFunctions.logGamma(shape))
        - shape * logExposure;
  }

  /** The score less the mass. */
  double scoreOverMass(long count, double logExposure) {
    double part =
        count < excess.length
            ? excess[(int) count]
            : peak(count) - GammaFunctions.logGamma(shape(count));
    return part + (alpha < 1 && count == 0 ? alpha * logExposure : logExposure);
  }

  private double peak(long count) {
    double mode = mode(count);
    return mode == 0 ? 0 : mode * (FastMath.log(mode) - 1);
  }
}
