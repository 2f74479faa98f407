package org.changebound.numeric;

/**
 * A running maximum of doubles without a branch. In a scan of log likelihoods "is this the largest
 * so far?" cannot be predicted, and C2 compiles both an if and Math.max to just that branch. So the
 * values are mapped to longs in the same order. The result may be one ulp above the true maximum.
 */
public final class RunningMax {
  /** The state before any value. */
  public static final long NONE = key(Double.NEGATIVE_INFINITY);

  private RunningMax() {}

  public static long with(long state, double value) {
    long lead = state - key(value);
    return state - (lead & (lead >> 63));
  }

  /** Negative infinity gives the least finite double. */
  public static double of(long state) {
    return Double.longBitsToDouble(ordered((state << 1) | 1));
  }

  /** Halved, so that the difference of two keys cannot overflow. */
  private static long key(double value) {
    return ordered(Double.doubleToRawLongBits(value)) >> 1;
  }

  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
