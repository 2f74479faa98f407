package org.changebound.study.bound.shift;

import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.GammaFunctions;

/**
 * The joint density of x = u1 - u2 and y = u2 - u3 on a square grid, where u is the square root of
 * each of three neighbouring rates.
 *
 * <p>In these terms rho12, rho23 and rho13 are exp(-x^2/2), exp(-y^2/2) and exp(-(x+y)^2/2). The
 * trapezoid rule converges geometrically on Gaussians, so one grid serves every power of them.
 */
final class RootDifferenceGrid {
  private static final double INNER_DEPTH = 34;

  final double step;
  // Terms under exp(-depth) are dropped; that is far under the smallest integral.
  final double depth;
  // Node (i, j) is at x = (firstX + i) step, y = (firstY + j) step.
  final int firstX;
  final int firstY;
  // Probability per node.
  final double[][] mass;

  private final double beta;
  private final double[] powers = new double[3];
  private final double logConstant;

  RootDifferenceGrid(Model model, int change, Heartbeat heartbeat) {
    beta = model.beta();
    // Resolves the narrowest Gaussian, and the density's own kinks when alpha is near 2.
    step = 0.8 / Math.sqrt(model.tau() + 40 * beta);
    double logSmallest =
        ChangeTable.logPhi(model, change, model.tau())
            + ChangeTable.logPhi(model, change + 1, model.tau());
    depth = Math.min(32 - 2 * logSmallest, 700);

    double[] centres = new double[3];
    double constant = 2 * FastMath.log(step);
    for (int r = 0; r < 3; r++) {
      double alpha = model.alpha().get(change + r);
      powers[r] = 2 * alpha - 1;
      centres[r] = Math.sqrt((alpha - 0.25) / beta);
      constant += FastMath.log(2) + alpha * FastMath.log(beta) - GammaFunctions.logGamma(alpha);
    }
    logConstant = constant;

    firstX = edge(centres[0] - centres[1], -1);
    firstY = edge(centres[1] - centres[2], -1);
    int rows = Math.max(edge(centres[0] - centres[1], 1) - firstX + 1, 0);
    int columns = Math.max(edge(centres[1] - centres[2], 1) - firstY + 1, 0);
    mass = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      heartbeat.beat();
      for (int j = 0; j < columns; j++) {
        mass[i][j] = massAt((firstX + i) * step, (firstY + j) * step);
      }
    }
  }

  /** The last node on one side at which both rho and the prior are above the depth. */
  private int edge(double centre, int side) {
    double reach = Math.sqrt(2 * depth);
    return side * (int) Math.ceil(Math.min(reach, side * centre + reach / Math.sqrt(beta)) / step);
  }

  /** Integrates u2 out, in the logarithm of the smallest root, which makes the tails smooth. */
  private double massAt(double x, double y) {
    // Every integrand holds rho12 rho23 at least once.
    double allowance = depth - (x * x + y * y) / 2;
    if (allowance < 0) {
      return 0;
    }
    double floor = Math.max(0, Math.max(-x, y));
    double[] offsets = {floor + x, floor, floor - y};
    double smallest = Math.sqrt((powers[0] + powers[1] + powers[2] + 1) / (6 * beta));
    double curvature = 1;
    for (int iteration = 0; iteration < 60; iteration++) {
      double slope = 1;
      curvature = 0;
      for (int r = 0; r < 3; r++) {
        double root = smallest + offsets[r];
        double share = smallest / root;
        slope += powers[r] * share - 2 * beta * root * smallest;
        curvature += powers[r] * share * share + 2 * beta * smallest * smallest;
      }
      if (slope * slope < 0.01 * curvature) {
        break;
      }
      smallest *= FastMath.exp(Math.max(-2, Math.min(2, slope / curvature)));
    }
    double peak = logDensity(smallest, offsets);
    if (peak < -allowance - 10) {
      return 0;
    }
    double logStep = Math.min(0.55 / Math.sqrt(curvature), 0.13);
    double sum = 1;
    for (int direction = -1; direction <= 1; direction += 2) {
      double ratio = FastMath.exp(direction * logStep);
      double fall = 0;
      for (double root = smallest * ratio; fall > -INNER_DEPTH; root *= ratio) {
        fall = logDensity(root, offsets) - peak;
        sum += FastMath.exp(fall);
      }
    }
    return FastMath.exp(peak) * sum * logStep;
  }

  private double logDensity(double smallest, double[] offsets) {
    double log = logConstant + FastMath.log(smallest);
    for (int r = 0; r < 3; r++) {
      double root = smallest + offsets[r];
      log += powers[r] * FastMath.log(root) - beta * root * root;
    }
    return log;
  }
}
