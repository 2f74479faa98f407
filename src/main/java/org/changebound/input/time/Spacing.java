package org.changebound.input.time;

import java.util.Arrays;
import java.util.stream.IntStream;

/** How a column's times follow each other, which is the evidence for one reading of them. */
public final class Spacing {
  private Spacing() {}

  /** The steps up, and the steps down. */
  public static int[] moves(double[] seconds) {
    int[] moves = new int[2];
    double last = Double.NaN;
    for (double time : seconds) {
      moves[0] += time > last ? 1 : 0;
      moves[1] += time < last ? 1 : 0;
      last = Double.isNaN(time) ? last : time;
    }
    return moves;
  }

  static boolean isOrdered(double[] seconds) {
    int[] moves = moves(seconds);
    return moves[0] == 0 || moves[1] == 0;
  }

  /** How gappy the times are: their span, over the span if every step were the usual one. */
  static double gaps(double[] seconds) {
    double[] steps = steps(seconds);
    return steps.length == 0
        ? 1
        : Arrays.stream(steps).average().orElseThrow() / steps[(steps.length - 1) / 2];
  }

  /** Between the distinct times, from the least to the largest. */
  public static double[] steps(double[] seconds) {
    double[] times = Arrays.stream(seconds).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(1, times.length)
        .mapToDouble(i -> times[i] - times[i - 1])
        .filter(step -> step > 0)
        .sorted()
        .toArray();
  }
}
