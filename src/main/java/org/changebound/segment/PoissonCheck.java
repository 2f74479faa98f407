package org.changebound.segment;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.math3.util.FastMath;
import org.changebound.series.Observations;

/**
 * Signs that counts are not Poisson.
 *
 * @param dispersion the variance over the mean, or 1 if it is not clearly above that
 * @param commonFactor a factor of every count, or 1 if chance could explain it
 */
public record PoissonCheck(double dispersion, long commonFactor) {
  private static final int MIN_PAIRS = 10;
  // A chi-square with one degree of freedom passes this once in a thousand; a real change easily.
  private static final double OUTLIER = 11;
  private static final double CHI_SQUARE_MEDIAN = 0.455;

  public static PoissonCheck of(Observations data) {
    return new PoissonCheck(dispersion(data), commonFactor(data));
  }

  /**
   * Compares each row with the one before, so that changes of rate spoil only a few terms, which
   * are then dropped as outliers. For Poisson counts each term has a mean of exactly 1.
   */
  private static double dispersion(Observations data) {
    DoubleStream.Builder pairs = DoubleStream.builder();
    int last = -1;
    for (int row = 0; row < data.rows(); row++) {
      if (data.exposure()[row] > 0) {
        double sum = last < 0 ? 0 : (double) (data.counts()[row] + data.counts()[last]);
        if (sum > 0) {
          double share = data.exposure()[row] / (data.exposure()[row] + data.exposure()[last]);
          double excess = (double) data.counts()[row] - sum * share;
          pairs.add(excess * excess / (sum * share * (1 - share)));
        }
        last = row;
      }
    }
    double[] terms = pairs.build().filter(Double::isFinite).sorted().toArray();
    if (terms.length < MIN_PAIRS) {
      return 1;
    }
    double estimate = Math.max(1, terms[terms.length / 2] / CHI_SQUARE_MEDIAN);
    for (int pass = 0; pass < 5; pass++) {
      double limit = OUTLIER * estimate;
      estimate =
          Math.max(1, Arrays.stream(terms).filter(term -> term <= limit).average().orElseThrow());
    }
    // Neighbouring terms share a row, which makes the variance of their mean 3/n.
    return estimate > Math.max(1.2, 1 + 4 * Math.sqrt(3.0 / terms.length)) ? estimate : 1;
  }

  private static long commonFactor(Observations data) {
    long factor = Arrays.stream(data.counts()).reduce(0, ArithmeticUtils::gcd);
    double nonZero = (double) Arrays.stream(data.counts()).filter(count -> count > 0).count();
    return factor > 1 && FastMath.pow((double) factor, 1 - nonZero) < 1e-4 ? factor : 1;
  }
}
