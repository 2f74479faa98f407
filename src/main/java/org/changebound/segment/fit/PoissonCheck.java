package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.series.Observations;

/** Signs that counts are not Poisson. */
public final class PoissonCheck {
  private static final int MIN_PAIRS = 10;
  // A chi-square with one degree of freedom passes this once in a thousand; a real change easily.
  private static final double OUTLIER = 11;
  private static final double CHI_SQUARE_MEDIAN = 0.455;

  private PoissonCheck() {}

  /**
   * The variance over the mean, or 1 if it is not clearly above that. The few terms that changes of
   * rate spoil are dropped as outliers.
   */
  public static double dispersion(Observations data) {
    double[] terms = new NeighbourPairs(data, 1).terms().sorted().toArray();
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

  /**
   * Whether the variance-to-mean ratio rises with the known factors, as for a negative binomial of
   * one size, or is constant, as for counts that come in batches.
   *
   * @param given the exposure without those factors
   */
  static boolean swells(Observations data, double[] given) {
    var high = new BitSet();
    IntStream.range(0, data.rows())
        .filter(row -> data.exposure()[row] > given[row])
        .forEach(high::set);
    var low = (BitSet) high.clone();
    low.flip(0, data.rows());
    ToDoubleFunction<BitSet> factor =
        rows ->
            rows.stream().mapToDouble(row -> data.exposure()[row]).sum()
                / rows.stream().mapToDouble(row -> given[row]).sum();
    double range = factor.applyAsDouble(high) / factor.applyAsDouble(low);
    // The threshold lies halfway between those two cases, on the log scale.
    return dispersion(data.without(low)) - 1
        > Math.sqrt(range) * (dispersion(data.without(high)) - 1);
  }

  /** A factor of every count, or 1 if chance could explain it. */
  public static long commonFactor(Observations data) {
    long factor = 0;
    for (int row = 0; row < data.rows() && factor != 1; row++) {
      factor = ArithmeticUtils.gcd(factor, data.counts()[row]);
    }
    long unit = factor;
    // A few round levels, as in a made-up example, are no sign of scaling.
    if (factor < 2
        || Arrays.stream(data.counts()).map(count -> count / unit).distinct().limit(3).count()
            < 3) {
      return 1;
    }
    double nonZero = (double) Arrays.stream(data.counts()).filter(count -> count > 0).count();
    return FastMath.pow((double) factor, 1 - nonZero) < 1e-4 ? factor : 1;
  }
}
