package org.changebound.input.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.numeric.SortedArrays;

/** Stretches of time, in order and apart. */
public final class Intervals {
  private final double[] starts;
  private final double[] ends;
  // The time inside the intervals before each one.
  private final double[] before;

  /** From starts and ends in turn, in any order. Empty ones are dropped. */
  public Intervals(double... edges) {
    List<double[]> merged = new ArrayList<>();
    for (double[] next :
        IntStream.range(0, edges.length / 2)
            .mapToObj(i -> new double[] {edges[2 * i], edges[2 * i + 1]})
            .filter(each -> each[1] > each[0])
            .sorted(Comparator.comparingDouble(each -> each[0]))
            .toList()) {
      double[] last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
      if (last != null && next[0] <= last[1]) {
        last[1] = Math.max(last[1], next[1]);
      } else {
        merged.add(next);
      }
    }
    starts = merged.stream().mapToDouble(each -> each[0]).toArray();
    ends = merged.stream().mapToDouble(each -> each[1]).toArray();
    before = new double[starts.length];
    Arrays.setAll(before, i -> i == 0 ? 0 : before[i - 1] + (ends[i - 1] - starts[i - 1]));
  }

  public boolean isEmpty() {
    return starts.length == 0;
  }

  public double start() {
    return starts[0];
  }

  public double end() {
    return ends[ends.length - 1];
  }

  /** The time inside the intervals up to a moment. */
  public double elapsed(double position) {
    int interval = SortedArrays.lastAtMost(starts, position);
    return interval < 0
        ? 0
        : before[interval] + (Math.min(position, ends[interval]) - starts[interval]);
  }

  public boolean holds(double position) {
    int interval = SortedArrays.lastAtMost(starts, position);
    return interval >= 0 && position <= ends[interval];
  }

  public Intervals without(double from, double to) {
    return new Intervals(
        IntStream.range(0, starts.length)
            .boxed()
            .flatMapToDouble(
                i ->
                    DoubleStream.of(
                        starts[i], Math.min(ends[i], from), Math.max(starts[i], to), ends[i]))
            .toArray());
  }

  public boolean sameAs(Intervals other) {
    return Arrays.equals(starts, other.starts) && Arrays.equals(ends, other.ends);
  }
}
