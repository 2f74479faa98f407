package org.changebound.numeric;

/**
 * ln of a large number, for inner loops: a table on its top bits, and a short atanh series for the
 * rest, as in Tang (1990). The two parts are good to 1e-18, so their sum is the nearest double but
 * for a few values in 10,000. The steps are apart, so that all but the look-up can run in lanes.
 */
public final class Logarithms {
  /** The range of the arguments. */
  public static final double LEAST = 1;

  public static final double MOST = 0x1p60;

  // The nodes are the numbers of eight significant bits, in 64 octaves.
  private static final int BITS = 7;
  private static final int NODES = 64 << BITS;
  private static final double SPLITTER = (1L << (52 - BITS)) + 1;

  // A node's logarithm in two parts. The first is a multiple of 2^-32.
  private static final double[] HIGH = new double[NODES];
  private static final double[] LOW = new double[NODES];

  static {
    // From one node to the next, ln grows by 2 atanh(1/n). No step here loses more than 1e-23.
    for (int i = 0, at = indexOf(1); i < NODES - 1; i++, at = (at + 1) % NODES) {
      double n = 2 * ((1 << BITS) + i % (1 << BITS)) + 1;
      double square = 1 / (n * n);
      double tail =
          2 / n * square * (1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square / 9)));
      double high = Math.rint((2 / n + tail) * 0x1p32) * 0x1p-32;
      HIGH[(at + 1) % NODES] = HIGH[at] + high;
      LOW[(at + 1) % NODES] = LOW[at] + ((2 - high * n) / n + tail);
    }
  }

  private Logarithms() {}

  public static double of(double x) {
    double node = nodeNear(x);
    return high(node) + (low(node) + rest(ratio(x, node)));
  }

  /** By Veltkamp's splitting, which needs no bits. */
  static double nodeNear(double x) {
    double scaled = x * SPLITTER;
    return scaled - (scaled - x);
  }

  static double high(double node) {
    return HIGH[indexOf(node)];
  }

  static double low(double node) {
    return LOW[indexOf(node)];
  }

  static double ratio(double x, double node) {
    return (x - node) / (x + node);
  }

  /** ln(x / node), from their {@link #ratio}. */
  static double rest(double ratio) {
    double square = ratio * ratio;
    return 2 * ratio + ratio * square * (2.0 / 3 + square * (2.0 / 5));
  }

  private static int indexOf(double node) {
    return (int) (Double.doubleToRawLongBits(node) >>> (52 - BITS)) & (NODES - 1);
  }
}
