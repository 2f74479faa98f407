package org.changebound.study.estimator.exact;

import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;
import org.changebound.numeric.IntConversions;
import org.changebound.numeric.Stirling;

/**
 * What one segment adds to the log posterior, from its count n and its length.
 *
 * <p>With a = n + alpha and b = beta + length, integrating the rate out gives the mass ln Gamma(a)
 * - a ln b. Setting the rate to its mode gives the score (a-1)(ln(a-1) - 1) - (a-1) ln b. Where a
 * &lt; 1 the density has no finite peak, and the score is that of a = 1, at a rate of 0. The width
 * is exp(mass - score), which is about that of the rate's posterior.
 *
 * <p>From a count of {@link Stirling#FROM} the logarithms come from that series, in a table or not.
 */
final class SegmentTerms {
  final CountTable logGamma;
  // The score but for ln b, and the same less ln Gamma(a).
  final CountTable peak;
  final CountTable excess;
  // The width times b. From {@code Stirling.FROM} on, StirlingLanes gives the same bits.
  final CountTable spread;

  final double alpha;
  private final double[] inverseExposure;
  // By length, as far as they have been asked for.
  private final CountTable emptyWidth;

  /** The tables have the given number of entries, but at least {@link Stirling#FROM}. */
  SegmentTerms(double alpha, long entries, double[] inverseExposure) {
    this.alpha = alpha;
    this.inverseExposure = inverseExposure;
    int limit = (int) Math.max(entries, Stirling.FROM);
    logGamma = new CountTable(this::computeLogGamma, limit);
    peak = new CountTable(this::computePeak, limit);
    excess = new CountTable(count -> peak.at(count) - logGamma.at(count), limit);

    spread = new CountTable(this::computeSpread, limit);
    emptyWidth =
        new CountTable(
            length ->
                FastMath.exp(-excess.at(0)) * FastMath.pow(inverseExposure[(int) length], alpha),
            inverseExposure.length);
  }

  /** The shape of the rate's posterior. */
  double shape(long count) {
    return IntConversions.asDouble(count) + alpha;
  }

  /** The mode of the rate's posterior, times b. */
  double mode(long count) {
    return hasNoPeak(count) ? 0 : IntConversions.asDouble(count) + (alpha - 1);
  }

  boolean hasNoPeak(long count) {
    return alpha < 1 && count == 0;
  }

  double score(long count, double logExposure) {
    return peakOf(count) - mode(count) * logExposure;
  }

  /** The same as the table's, without its indirect call. */
  double peakOf(long count) {
    return count < Stirling.FROM ? peak.at(count) : Stirling.leading(mode(count));
  }

  double width(long count, int length) {
    return hasNoPeak(count) ? emptyWidth(length) : spread.at(count) * inverseExposure[length];
  }

  /** The table of spreads up to a count. Without a peak, its first entry depends on the length. */
  double[] spreadsFor(long count, int length) {
    double[] table = spread.upTo(count);
    if (hasNoPeak(0)) {
      table[0] = emptyWidth(length) / inverseExposure[length];
    }
    return table;
  }

  private double emptyWidth(int length) {
    return emptyWidth.upTo(length)[length];
  }

  private double computeLogGamma(long count) {
    return count < Stirling.FROM
        ? GammaFunctions.logGamma(shape(count))
        : Stirling.logGamma(shape(count));
  }

  private double computePeak(long count) {
    double mode = mode(count);
    if (count >= Stirling.FROM) {
      return Stirling.leading(mode);
    }
    return mode == 0 ? 0 : mode * (FastMath.log(mode) - 1);
  }

  private double computeSpread(long count) {
    return count < Stirling.FROM
        ? FastMath.exp(-excess.at(count))
        : Stirling.factor(mode(count), shape(count));
  }
}
