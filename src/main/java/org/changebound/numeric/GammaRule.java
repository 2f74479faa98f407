package org.changebound.numeric;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/** The trapezoid rule in the logarithm, for a mean over Gamma(shape, 1). */
public final class GammaRule {
  private GammaRule() {}

  /**
   * Each node's value and weight.
   *
   * @param spacing in standard deviations of the logarithm, or in 0.3 of a unit if that is less
   * @param least under this value the integrand is taken as constant
   */
  public static double[][] nodes(double shape, double spacing, double least) {
    double step = spacing * Math.min(1 / Math.sqrt(shape), 0.3);
    double logGamma = GammaFunctions.logGamma(shape);
    List<double[]> nodes = new ArrayList<>();
    for (int direction = -1; direction <= 1; direction += 2) {
      for (int i = Math.min(direction, 0); ; i += direction) {
        double log = FastMath.log(shape) + i * step;
        double value = FastMath.exp(log);
        double weight = step * FastMath.exp(shape * log - value - logGamma);
        if (weight < 1e-6 * spacing * Math.min(shape, 1)) {
          break;
        }
        if (direction < 0 && value < Math.min(least, 1e-8)) {
          // For a small shape the lower tail is long, but its terms form a geometric series.
          nodes.add(new double[] {value, weight / -FastMath.expm1(-shape * step)});
          break;
        }
        nodes.add(new double[] {value, weight});
      }
    }
    return nodes.toArray(double[][]::new);
  }
}
