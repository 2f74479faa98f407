package org.changebound.input.time;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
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
    return differences(sorted(seconds)).filter(step -> step > 0).sorted().toArray();
  }

  /** Without the missing ones. */
  public static double[] sorted(double[] times) {
    return Arrays.stream(times).filter(Double::isFinite).sorted().toArray();
  }

  /** Each value less the one before it. */
  public static DoubleStream differences(double[] values) {
    return IntStream.range(1, values.length).mapToDouble(i -> values[i] - values[i - 1]);
  }

  /** Where each run of equal values starts. */
  public static IntStream runStarts(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size)
        .filter(i -> i == 0 || value.applyAsDouble(i) != value.applyAsDouble(i - 1));
  }
}
