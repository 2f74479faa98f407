package org.changebound.numeric;

/**
 * The first terms of Stirling's series, for inner loops; from {@link #FROM} the rest is under
 * 1e-13. They round as {@link GammaFunctions#logGamma} does, nearly always. That matters, as at a
 * count of 1e8 one rounding moves a probability by 1e-7, and stored runs must resume more closely.
 */
public final class Stirling {
  public static final int FROM = 4096;

  private static final double HALF_LOG_TWO_PI = 0.9189385332046727;

  private Stirling() {}

  public static double logGamma(double x) {
    return logGamma(x, Logarithms.of(x), 1 / x);
  }

  /** ln (m/e)^m, the leading term of ln m!. */
  public static double leading(double m) {
    return m * (Logarithms.of(m) - 1);
  }

  /** exp(logGamma(x) - leading(m)), where x is m + 1 but for rounding. */
  public static double factor(double m, double x) {
    double node = Logarithms.nodeNear(m);
    double high = Logarithms.high(node);
    double low = Logarithms.low(node) + Logarithms.rest(Logarithms.ratio(m, node));
    double step = (x - m) / m;
    double logGamma = logGamma(x, high + (low + logOnePlus(step)), inverseAfter(step));
    return root(m) * exp(overRoot(logGamma, m * (high + low - 1), high + low));
  }

  static double logGamma(double x, double log, double inverse) {
    return (x - 0.5) * log - x + HALF_LOG_TWO_PI + inverse * (1.0 / 12);
  }

  static double logOnePlus(double u) {
    return u - u * u * (0.5 - u * (1.0 / 3 - u * 0.25));
  }

  /** 1 / (m + 1), from 1 / m. */
  static double inverseAfter(double u) {
    return u - u * u * (1 - u);
  }

  static double root(double m) {
    return Math.sqrt(2 * Math.PI * m);
  }

  /** The logarithm of the factor over {@link #root}, which is tiny. */
  static double overRoot(double logGamma, double leading, double log) {
    return logGamma - leading - (0.5 * log + HALF_LOG_TWO_PI);
  }

  static double exp(double tiny) {
    return 1 + tiny * (1 + tiny * (0.5 + tiny * (1.0 / 6 + tiny * (1.0 / 24))));
  }
}
