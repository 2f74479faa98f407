package org.changebound.study.bound.shift;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;

/**
 * A rule for E[rho^h f(s)] over two neighbouring rates, where s = ln(lambda_k / lambda_(k+1)).
 *
 * <p>The sum of the rates is integrated in closed form. What is left has one peak, between the
 * prior's mode and s = 0, which at high SNR lies far in the prior's tail. So Gauss-Legendre panels
 * start at that peak and widen outwards, and weights are given relative to its height.
 */
public final class ShareQuadrature {
  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();
  private static final double PANEL_GROWTH = 1.5;

  @FunctionalInterface
  public interface Node {
    void add(double s, double weight);
  }

  private final double first;
  private final double second;
  private final double beta;
  private final double logBeta;
  private final GaussIntegrator panelRule;
  private final double depth;

  /** Panels have the given number of nodes, and stop once exp(-depth) under the peak. */
  public ShareQuadrature(Model model, int change, int order, double depth) {
    first = model.alpha().get(change);
    second = model.alpha().get(change + 1);
    beta = model.beta();
    logBeta = Beta.logBeta(first, second);
    panelRule = RULES.legendre(order);
    this.depth = depth;
  }

  /** -ln(rho) for each unit of the rates' sum: (1 - 2 sqrt(p(1-p))) / 2. */
  public static double separation(double s) {
    double gap = FastMath.expm1(-Math.abs(s) / 2);
    return gap * gap / (2 * (1 + (1 + gap) * (1 + gap)));
  }

  /** Visits the nodes for a shift, and returns the logarithm of the unit of their weights. */
  public double integrate(int h, Node node) {
    double mode = mode(h);
    double peak = logDensity(mode, h);
    double shapes = first + second;
    // An upper bound on the curvature anywhere, so the first panel cannot be too wide.
    double curvature = shapes / 4 + Math.max(shapes, 1) * h / (8 * beta);
    double narrowest = Math.min(1 / Math.sqrt(curvature), 1);
    for (int direction = -1; direction <= 1; direction += 2) {
      double width = narrowest;
      while (width < 0.5 && logDensity(mode + 2 * direction * width, h) > peak - 1) {
        width *= 2;
      }
      for (double from = mode; logDensity(from, h) > peak - depth; width *= PANEL_GROWTH) {
        double to = from + direction * width;
        if (from * to < 0) {
          // The overlap of two Poisson laws has a kink at equal rates.
          panel(from, 0, h, peak, node);
          from = 0;
        }
        panel(from, to, h, peak, node);
        from = to;
      }
    }
    return peak - logBeta;
  }

  private void panel(double from, double to, int h, double peak, Node node) {
    double half = (to - from) / 2;
    for (int i = 0; i < panelRule.getNumberOfPoints(); i++) {
      double s = from + half * (1 + panelRule.getPoint(i));
      node.add(s, Math.abs(half) * panelRule.getWeight(i) * FastMath.exp(logDensity(s, h) - peak));
    }
  }

  private double logDensity(double s, int h) {
    double logLargerShare = -FastMath.log1p(FastMath.exp(-Math.abs(s)));
    double tilt = FastMath.log1p(h * separation(s) / beta);
    return (first + second) * (logLargerShare - tilt) + (s < 0 ? first * s : -second * s);
  }

  private double mode(int h) {
    double prior = FastMath.log(first / second);
    double low = Math.min(prior, 0);
    double high = Math.max(prior, 0);
    for (int i = 0; i < 45; i++) {
      double s = (low + high) / 2;
      double share = 1 / (1 + FastMath.exp(-s));
      double separationSlope = (share - 0.5) * Math.sqrt(share * (1 - share));
      double pull = h * separationSlope / (beta + h * separation(s));
      if (first > (first + second) * (share + pull)) {
        low = s;
      } else {
        high = s;
      }
    }
    return low;
  }
}
