package org.changebound.numeric;

/** Conversions for inner loops. */
public final class IntConversions {
  private static final long BITS_OF_2_TO_52 = Double.doubleToRawLongBits(0x1p52);

  private IntConversions() {}

  /**
   * Converts a count under 2^52, as a cast does. On x86 a cast waits for its target register's old
   * value, which can serialise a loop's iterations and double its time.
   */
  public static double asDouble(long count) {
    return Double.longBitsToDouble(BITS_OF_2_TO_52 | count) - 0x1p52;
  }
}
