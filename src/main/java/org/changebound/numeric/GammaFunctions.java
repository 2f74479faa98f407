package org.changebound.numeric;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * The gamma function and its tails, at a cost that does not grow with the argument. Commons Math
 * serves small arguments; its series need about sqrt(shape) terms, too many for large counts.
 */
public final class GammaFunctions {
  private static final double ASYMPTOTIC_FROM = 30;
  private static final double HALF_LOG_TWO_PI = 0.9189385332046727;
  private static final double SQRT_PI = 1.772453850905516;

  private GammaFunctions() {}

  /** ln Gamma(x), by Stirling's series for large x. */
  public static double logGamma(double x) {
    if (x < ASYMPTOTIC_FROM) {
      return Gamma.logGamma(x);
    }
    return (x - 0.5) * FastMath.log(x) - x + HALF_LOG_TWO_PI + stirlingRest(x);
  }

  /**
   * ln Gamma(x) - x ln(mean) + mean. Where x is near the mean those terms cancel, so this takes the
   * deviance form of Loader (2000), which keeps its digits at any size.
   */
  public static double logGammaAbout(double x, double mean) {
    if (x < ASYMPTOTIC_FROM) {
      return Gamma.logGamma(x) - x * FastMath.log(mean) + mean;
    }
    double excess = (x - mean) / mean;
    double logRatio = Math.abs(excess) < 0.5 ? FastMath.log1p(excess) : FastMath.log(x / mean);
    return x * logRatio - (x - mean) - 0.5 * FastMath.log(x) + HALF_LOG_TWO_PI + stirlingRest(x);
  }

  /** ln Poisson(count; mean). */
  public static double logPoisson(double count, double mean) {
    return count == 0 ? -mean : -logGammaAbout(count, mean) - FastMath.log(count);
  }

  private static double stirlingRest(double x) {
    double inverse = 1 / x;
    double square = inverse * inverse;
    return inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square / 1680)));
  }

  /** P(G &lt;= x) for G ~ Gamma(shape, 1), to a relative 1e-5 however small it is. */
  public static double lowerTail(double shape, double x) {
    return shape < ASYMPTOTIC_FROM || x == 0
        ? Gamma.regularizedGammaP(shape, x, 1e-10, Integer.MAX_VALUE)
        : temme(shape, x, -1);
  }

  /** The x with P(G &lt;= x) equal to the probability, for a shape from 0.5 and no extreme tail. */
  public static double quantile(double shape, double probability) {
    double reach = 5 * Math.sqrt(shape);
    UnivariateFunction excess = x -> lowerTail(shape, x) - probability;
    double least = Math.max(0, shape - reach);
    return new BrentSolver(1e-7 * reach).solve(200, excess, least, shape + reach + 5);
  }

  /** P(G &gt; x), to the same accuracy. */
  public static double upperTail(double shape, double x) {
    return shape < ASYMPTOTIC_FROM || x == 0
        ? Gamma.regularizedGammaQ(shape, x, 1e-10, Integer.MAX_VALUE)
        : temme(shape, x, 1);
  }

  /**
   * Two terms of the uniform expansion of Temme (1979), as in DLMF section 8.12; for shapes from
   * 30. Side is +1 for the upper tail, and -1 for the lower.
   */
  private static double temme(double shape, double x, int side) {
    double mu = x / shape - 1;
    double logRatio = mu < -0.5 ? FastMath.log(x / shape) : FastMath.log1p(mu);
    double halfSquare = Math.max(mu - logRatio, 0);
    double eta = Math.copySign(Math.sqrt(2 * halfSquare), mu);
    double first;
    double second;
    if (Math.abs(mu) < 0.02) {
      first = -1.0 / 3 + eta * (1.0 / 12 - eta * 2 / 135);
      second = -1.0 / 540 - eta / 288;
    } else {
      double overMu = 1 / mu;
      double overEta = 1 / eta;
      first = overMu - overEta;
      second = overEta * overEta * overEta - overMu * (1.0 / 12 + overMu * (1 + overMu));
    }
    double sign = Math.copySign(1, mu);
    double correction = (first + second / shape) / (SQRT_PI * Math.sqrt(2 * shape));
    double nearerTail =
        FastMath.exp(-shape * halfSquare)
            * (scaledErfc(Math.sqrt(shape * halfSquare)) / 2 + sign * correction);
    return sign == side ? nearerTail : 1 - nearerTail;
  }

  /** exp(x^2) erfc(x) for x &gt;= 0: a power series, then Laplace's continued fraction. */
  private static double scaledErfc(double x) {
    if (x < 2.5) {
      double term = x;
      double sum = x;
      for (int odd = 3; term > 1e-10; odd += 2) {
        term *= 2 * x * x / odd;
        sum += term;
      }
      return FastMath.exp(x * x) - 2 / SQRT_PI * sum;
    }
    double fraction = x;
    for (int k = 12; k > 0; k--) {
      fraction = x + 0.5 * k / fraction;
    }
    return 1 / (SQRT_PI * fraction);
  }
}
