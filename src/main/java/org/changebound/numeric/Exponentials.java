package org.changebound.numeric;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * exp for inner loops, to a relative 2e-12. It uses only addition and multiplication, so the bits
 * are the same in every JIT tier.
 */
public final class Exponentials {
  /** Smaller arguments are raised to this one. */
  public static final double LEAST = -320;

  /** The largest argument of {@link #ofMinus}. */
  public static final double MOST_TABULATED = 255;

  private static final double[] THIRTY_SECONDS =
      IntStream.range(0, 8192).mapToDouble(i -> FastMath.exp(-i / 32.0)).toArray();
  // Adding this rounds to a multiple of 1/32, and leaves that multiple in the low bits.
  private static final double ROUNDER = 0x1.8p47;

  private Exponentials() {}

  /** exp(-x) for x from 0 to 255, from a table and a short polynomial. */
  public static double ofMinus(double x) {
    double rounded = x + ROUNDER;
    double r = (rounded - ROUNDER) - x;
    double square = r * r;
    double tail = (0.5 + r * (1.0 / 6)) + square * (1.0 / 24 + r * (1.0 / 120));
    return THIRTY_SECONDS[(int) Double.doubleToRawLongBits(rounded) & 8191]
        * ((1 + r) + square * tail);
  }

  /**
   * Replaces values[from, to) by exp(value - top), where top is at least every value. A Taylor
   * polynomial gives exp(x / 8192), and thirteen squarings undo the division. C2 vectorises these
   * loops, which are kept apart because it gives up on long bodies.
   */
  public static void relativeTo(double top, double[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] = Math.max(values[i] - top, LEAST) * 0x1p-13;
    }

    for (int i = from; i < to; i++) {
      double x = values[i];
      double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
      values[i] = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail)));
    }
    for (int i = from; i < to; i++) {
      values[i] = sixteenth(sixteenth(sixteenth(values[i] * values[i])));
    }
  }

  /**
   * exp(x / 1024) for x from 0. Its {@link #power1024} is exp(x), which may be infinite, to divide
   * by. That is cheaper than {@link #relativeTo}, as it is precise only where that matters: the
   * quotient is off by under 4e-13, and by under a relative 3e-7 down to exp(-30).
   */
  public static double root1024(double x) {
    return 1 + x * (0x1p-10 + x * (0x1p-20 / 2 + x * (0x1p-30 / 6 + x * (0x1p-40 / 24))));
  }

  public static double power1024(double x) {
    double square = x * x;
    return sixteenth(sixteenth(square * square));
  }

  private static double sixteenth(double x) {
    double square = x * x;
    double fourth = square * square;
    double eighth = fourth * fourth;
    return eighth * eighth;
  }
}
