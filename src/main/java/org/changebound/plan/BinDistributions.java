package org.changebound.plan;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/**
 * The count of one bin: wholly before the change, wholly after it, or holding it. In the last case
 * its mean is u before + (1 - u) after, where u, the share of the bin before the change, is
 * uniform.
 *
 * <p>Each law lies on one lattice of counts. Its stride is 1 up to 64, and then a quarter of the
 * standard deviation, so it stays short at any rate.
 */
final class BinDistributions {
  private static final double TAIL_DEVIATIONS = 7;
  private static final double STRIDES_PER_DEVIATION = 4;
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(32, 0, 1);

  // By count, on the lattice: the logarithms of its probability in the three kinds of bin,
  final double[] logBefore;
  final double[] logAfter;
  final double[] logHolding;
  // and the mean and variance of u, given that the bin holds the change.
  final double[] meanShare;
  final double[] shareVariance;
  private final double[] counts;

  /** The rates are for one bin, and must differ. */
  BinDistributions(double before, double after) {
    double least = Math.min(before, after);
    double most = Math.max(before, after);
    double last = most + reach(most);
    counts =
        DoubleStream.iterate(
                Math.max(0, Math.floor(least - TAIL_DEVIATIONS * Math.sqrt(least))),
                count -> count <= last,
                count -> count + Math.max(1, Math.floor(Math.sqrt(count) / STRIDES_PER_DEVIATION)))
            .toArray();
    logBefore = Arrays.stream(counts).map(count -> logPoisson(count, before)).toArray();
    logAfter = Arrays.stream(counts).map(count -> logPoisson(count, after)).toArray();
    logHolding = new double[counts.length];
    meanShare = new double[counts.length];
    shareVariance = new double[counts.length];
    for (int i = 0; i < counts.length; i++) {
      integrate(i, before, after);
    }
  }

  /** A law's masses on the lattice, up to a factor. */
  double[] masses(double[] logLaw) {
    int last = counts.length - 1;
    return IntStream.rangeClosed(0, last)
        .mapToDouble(
            i ->
                FastMath.exp(logLaw[i])
                    * (i == 0 || i == last
                        ? counts[1] - counts[0]
                        : (counts[i + 1] - counts[i - 1]) / 2))
        .toArray();
  }

  /** Over just those shares whose mean could give the count. */
  private void integrate(int i, double before, double after) {
    double likeliest =
        Math.max(Math.min(before, after), Math.min(Math.max(before, after), counts[i]));
    double centre = (likeliest - after) / (before - after);
    double half = reach(likeliest) / Math.abs(before - after);
    double from = Math.max(0, centre - half);
    double width = Math.min(1, centre + half) - from;
    double top = logPoisson(counts[i], likeliest);
    double mass = 0;
    double offset = 0;
    double square = 0;
    for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
      double share = from + width * RULE.getPoint(node);
      double weight =
          RULE.getWeight(node)
              * FastMath.exp(logPoisson(counts[i], after + share * (before - after)) - top);
      mass += weight;
      offset += weight * (share - centre);
      square += weight * (share - centre) * (share - centre);
    }
    logHolding[i] = top + FastMath.log(mass * width);
    meanShare[i] = centre + offset / mass;
    shareVariance[i] = square / mass - offset / mass * (offset / mass);
  }

  private static double reach(double mean) {
    return TAIL_DEVIATIONS * Math.sqrt(mean) + 15;
  }

  private static double logPoisson(double count, double mean) {
    return mean == 0 && count > 0
        ? Double.NEGATIVE_INFINITY
        : GammaFunctions.logPoisson(count, mean);
  }
}
