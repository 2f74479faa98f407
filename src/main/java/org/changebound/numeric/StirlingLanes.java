package org.changebound.numeric;

/**
 * {@link Stirling#leading} and {@link Stirling#factor} for many counts side by side, to the same
 * bits. Each loop is short, or C2 would not vectorise it.
 */
public final class StirlingLanes {
  private final double[] modes;
  private final double[] shapes;
  private final double[] highs;
  private final double[] lows;
  private final double[] work;

  /** It works in five arrays of lanes. */
  public StirlingLanes(double[][] scratch) {
    modes = scratch[0];
    shapes = scratch[1];
    highs = scratch[2];
    lows = scratch[3];
    work = scratch[4];
  }

  /**
   * For m = count + (alpha - 1) and x = count + alpha, where a count is an end less a start. The
   * values of a count under {@link Stirling#FROM} mean nothing.
   */
  public void compute(
      double[] ends, double[] starts, double alpha, double[] leading, double[] factors, int n) {
    split(ends, starts, alpha, modes, shapes, work, n);
    lookUp(work, highs, lows, n);
    ratios(modes, work, n);
    addRests(lows, work, n);
    steps(modes, shapes, work, n);
    logsOfShapes(highs, lows, work, factors, n);
    logGammas(shapes, work, factors, n);
    leadingTerms(modes, highs, lows, leading, factors, n);
    exps(factors, n);
    timesRoots(modes, factors, n);
  }

  private static void split(
      double[] ends, double[] starts, double alpha, double[] m, double[] x, double[] nodes, int n) {
    double priorMode = alpha - 1;
    for (int i = 0; i < n; i++) {
      double count = ends[i] - starts[i];
      x[i] = count + alpha;
      m[i] = count + priorMode;
      nodes[i] = Logarithms.nodeNear(count + priorMode);
    }
  }

  /** The only scalar loop. */
  private static void lookUp(double[] nodes, double[] highs, double[] lows, int n) {
    for (int i = 0; i < n; i++) {
      double node = nodes[i];
      highs[i] = Logarithms.high(node);
      lows[i] = Logarithms.low(node);
    }
  }

  private static void ratios(double[] m, double[] nodes, int n) {
    for (int i = 0; i < n; i++) {
      nodes[i] = Logarithms.ratio(m[i], nodes[i]);
    }
  }

  private static void addRests(double[] lows, double[] ratios, int n) {
    for (int i = 0; i < n; i++) {
      lows[i] += Logarithms.rest(ratios[i]);
    }
  }

  private static void steps(double[] m, double[] x, double[] steps, int n) {
    for (int i = 0; i < n; i++) {
      steps[i] = (x[i] - m[i]) / m[i];
    }
  }

  private static void logsOfShapes(
      double[] highs, double[] lows, double[] steps, double[] logs, int n) {
    for (int i = 0; i < n; i++) {
      logs[i] = highs[i] + (lows[i] + Stirling.logOnePlus(steps[i]));
    }
  }

  private static void logGammas(double[] x, double[] steps, double[] logs, int n) {
    for (int i = 0; i < n; i++) {
      logs[i] = Stirling.logGamma(x[i], logs[i], Stirling.inverseAfter(steps[i]));
    }
  }

  private static void leadingTerms(
      double[] m, double[] highs, double[] lows, double[] leading, double[] logGammas, int n) {
    for (int i = 0; i < n; i++) {
      double log = highs[i] + lows[i];
      double term = m[i] * (log - 1);
      logGammas[i] = Stirling.overRoot(logGammas[i], term, log);
      leading[i] = term;
    }
  }

  private static void exps(double[] values, int n) {
    for (int i = 0; i < n; i++) {
      values[i] = Stirling.exp(values[i]);
    }
  }

  private static void timesRoots(double[] m, double[] values, int n) {
    for (int i = 0; i < n; i++) {
      values[i] *= Stirling.root(m[i]);
    }
  }
}
