package org.changebound.study.estimator.exact;

import java.util.Arrays;

/**
 * Hands out arrays of lanes that were allocated in one go. Each fills whole cache lines, so they
 * all begin at the same place in a line, and C2's aligning one of them aligns the others.
 */
final class LanePool {
  // An array's header takes the room of two doubles, and a line that of eight.
  private static final int HEADER = 2;
  private static final int LINE = 8;

  private final double[][] arrays;
  private int taken;

  LanePool(long count, int lanes) {
    arrays = new double[(int) count][(lanes + HEADER + LINE - 1) / LINE * LINE - HEADER];
  }

  double[] take() {
    return arrays[taken++];
  }

  double[][] take(int count) {
    taken += count;
    return Arrays.copyOfRange(arrays, taken - count, taken);
  }
}
