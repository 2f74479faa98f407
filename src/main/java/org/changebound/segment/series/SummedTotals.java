package org.changebound.segment.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.input.table.Column;
import org.changebound.segment.series.reading.TimeOrder;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Adds the running totals of several series. One counter's reset hides in a plain sum, so each
 * series' rises are taken first.
 *
 * @param totals one running total, for each distinct time
 * @param unknown the times whose rise is not known, since a counter was reset, joined or left
 */
record SummedTotals(double[] totals, BitSet unknown, int resets) {
  /**
   * Of totals in time order.
   *
   * @param names tells the series apart; without it, their order at each time does
   */
  static SummedTotals of(TimeOrder order, double[] given, @Nullable Column names) {
    int[] ticks = order.tickNumbers();
    int[] series = new int[given.length];
    Column.Groups groups = names == null ? null : names.groups(Integer.MAX_VALUE).orElseThrow();
    Arrays.setAll(
        series,
        i ->
            groups != null
                ? groups.ofRow()[order.rows[i]]
                : i > 0 && ticks[i] == ticks[i - 1] ? series[i - 1] + 1 : 0);
    int[] before = new int[Arrays.stream(series).max().orElseThrow() + 1];
    Arrays.fill(before, -1);
    double[] totals = new double[order.distinct()];
    int[] present = new int[totals.length];
    int[] continued = new int[totals.length];
    var reset = new BitSet();
    for (int i = 0; i < given.length; i++) {
      int last = before[series[i]];
      if (Double.isNaN(given[i])) {
        continue;
      }
      present[ticks[i]]++;
      before[series[i]] = i;
      if (ticks[i] == 0) {
        totals[0] += given[i];
      } else if (last >= 0 && ticks[last] == ticks[i] - 1) {
        continued[ticks[i]]++;
        reset.set(ticks[i], reset.get(ticks[i]) || 2 * given[i] < given[last]);
        totals[ticks[i]] += 2 * given[i] < given[last] ? 0 : given[i] - given[last];
      }
    }
    Arrays.setAll(totals, tick -> totals[tick] + (tick == 0 ? 0 : totals[tick - 1]));
    var unknown = (BitSet) reset.clone();
    IntStream.range(1, totals.length)
        .filter(tick -> continued[tick] < Math.max(present[tick], present[tick - 1]))
        .forEach(unknown::set);
    return new SummedTotals(totals, unknown, reset.cardinality());
  }

  List<String> warnings() {
    int others = unknown.cardinality() - resets;
    return Stream.of(
            resets == 0 ? "" : RunningTotal.ofResets(resets),
            others == 0
                ? ""
                : "A series joins, leaves or lacks its total at "
                    + Text.count(others, "time")
                    + ". Their rises were taken as missing, and a series that stays or stays away reads as a change.")
        .filter(warning -> !warning.isEmpty())
        .toList();
  }
}
