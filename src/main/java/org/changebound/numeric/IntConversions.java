package org.changebound.numeric;

/** Conversions for inner loops. */
public final class IntConversions {
  private static final long BITS_OF_2_TO_52 = Double.doubleToRawLongBits(0x1p52);

  private IntConversions() {}

  /**
   * The same as a cast, for a count under 2^52. A cast's instruction waits for whatever its
   * register held before, which can chain a loop's turns together and double its time.
   */
  public static double asDouble(long count) {
    return Double.longBitsToDouble(BITS_OF_2_TO_52 | count) - 0x1p52;
  }
}
