package org.changebound.numeric;

import java.util.Arrays;

/** Look-ups in arrays that rise strictly. */
public final class SortedArrays {
  private SortedArrays() {}

  /** The index of the last entry that is at most the value, or -1 if there is none. */
  public static int lastAtMost(int[] rising, int value) {
    return floor(Arrays.binarySearch(rising, value));
  }

  public static int lastAtMost(long[] rising, long value) {
    return floor(Arrays.binarySearch(rising, value));
  }

  public static int lastAtMost(double[] rising, double value) {
    return floor(Arrays.binarySearch(rising, value));
  }

  private static int floor(int found) {
    return found >= 0 ? found : -found - 2;
  }
}
