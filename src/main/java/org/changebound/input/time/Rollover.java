package org.changebound.input.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.changebound.input.table.Column;
import org.changebound.input.table.Table;

/** Follows times that lack their day, or their year, from one into the next. */
final class Rollover {
  private Rollover() {}

  static double[] acrossMidnights(double[] seconds, Table table) {
    return Arrays.stream(seconds).anyMatch(time -> time > Times.DAY)
        ? seconds
        : unwrapped(seconds, Times.DAY, table);
  }

  /** Unwraps times of day, or of year: a jump back of over half the cycle starts the next one. */
  static double[] unwrapped(double[] seconds, double cycle, Table table) {
    int[] moves = Spacing.moves(seconds);
    int direction = moves[0] >= moves[1] ? 1 : -1;
    if (Math.min(moves[0], moves[1]) > Math.max(1, Math.max(moves[0], moves[1]) / 3)) {
      return seconds;
    }
    double[] unwrapped = seconds.clone();
    BitSet starts = startsOfSeries(seconds, table);
    double last = Double.NaN;
    for (int row = 0, cycles = 0; row < seconds.length; row++) {
      if (starts.get(row)) {
        cycles = 0;
        last = seconds[row];
      } else if (!Double.isNaN(seconds[row])) {
        // A log line that was written a moment late can also step back across midnight.
        double step = direction * (seconds[row] - last);
        cycles += step < -cycle / 2 ? direction : step > 0.99 * cycle ? -direction : 0;
        unwrapped[row] += cycles * cycle;
        last = seconds[row];
      }
    }
    return unwrapped;
  }

  /** The rows at which a column of names changes, if the times start again at each of them. */
  private static BitSet startsOfSeries(double[] seconds, Table table) {
    for (Column names : table.columns()) {
      if (names.type() == Column.Type.TEXT
          && !names.hasWord("day|weekday|date|night|week|year|season")
          && !names.cell(0).matches("(?i)(mon|tue|wed|thu|fri|sat|sun|day).{0,6}")) {
        Supplier<IntStream> changes =
            () ->
                IntStream.range(1, seconds.length)
                    .filter(row -> !names.cell(row).equals(names.cell(row - 1)));
        if (changes.get().findAny().isPresent()
            && changes.get().allMatch(row -> seconds[row] == seconds[0])) {
          return changes.get().collect(BitSet::new, BitSet::set, BitSet::or);
        }
      }
    }
    return new BitSet();
  }
}
