package org.changebound.segment.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The standard deviation of a Pearson residual, as a power of the mean. It is constant for counts
 * in batches, and grows as the square root for a negative binomial.
 */
record ResidualScale(double mean, double deviation, double power) {
  static final ResidualScale POISSON = new ResidualScale(1, 1, 0);

  private static final double SD_PER_MEDIAN_DEVIATION = 1.48;

  /** From the runs under the median mean, and those over it. */
  static ResidualScale of(int[] runs, IntToDoubleFunction mean, IntToDoubleFunction deviation) {
    double middle = median(Arrays.stream(runs).mapToDouble(mean));
    List<ResidualScale> halves = new ArrayList<>();
    for (IntPredicate side :
        List.<IntPredicate>of(
            run -> mean.applyAsDouble(run) <= middle, run -> mean.applyAsDouble(run) >= middle)) {
      int[] half = Arrays.stream(runs).filter(side).toArray();
      double sd = SD_PER_MEDIAN_DEVIATION * median(Arrays.stream(half).mapToDouble(deviation));
      halves.add(
          new ResidualScale(median(Arrays.stream(half).mapToDouble(mean)), Math.max(1, sd), 0));
    }
    ResidualScale low = halves.get(0);
    ResidualScale high = halves.get(1);
    double power =
        FastMath.log(high.deviation / low.deviation) / FastMath.log(high.mean / low.mean);
    return new ResidualScale(
        Math.sqrt(low.mean * high.mean),
        Math.sqrt(low.deviation * high.deviation),
        power > 0 ? Math.min(0.5, power) : 0);
  }

  double at(double other) {
    return power == 0
        ? deviation
        : Math.max(1, deviation * FastMath.exp(power * FastMath.log(other / mean)));
  }

  /** One of the values themselves; 1 if there are none. */
  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? 1 : sorted[sorted.length / 2];
  }
}
