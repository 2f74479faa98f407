package org.changebound.segment.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.input.table.Table;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.series.reading.TimeOrder;
import org.changebound.text.Text;

/** The periods that a table's labels skip. Each gets a row of its own. */
final class Gaps {
  private final SeriesRows rows;
  private final TimeOrder order;
  private final TimeOrder.Grid grid;
  private final double[] ticks;
  // Each row's place once the skipped periods have theirs.
  private final long[] places;
  private final int[] afterGaps;

  /** Of rows in time order. */
  Gaps(SeriesRows rows, TimeOrder order, TimeOrder.Grid grid) {
    this.rows = rows;
    this.order = order;
    this.grid = grid;
    ticks = Arrays.stream(rows.positions()).map(order::tick).toArray();
    places = new long[ticks.length];
    for (int row = 1; row < places.length; row++) {
      places[row] =
          places[row - 1]
              + Math.max(
                  1, Math.round(Math.min(1e12, (ticks[row] - ticks[row - 1]) / grid.step())));
    }
    afterGaps =
        IntStream.range(1, ticks.length).filter(row -> places[row] > places[row - 1] + 1).toArray();
  }

  long skipped() {
    return places[ticks.length - 1] + 1 - ticks.length;
  }

  long placeOf(int row) {
    return places[row];
  }

  String labelBeforeFirst() {
    return rows.labels().apply(afterGaps[0] - 1);
  }

  /** With an exposure column, a wide step may be a wide bin and not a gap. */
  boolean areWideBins() {
    double usual = rows.usualExposure();
    return Arrays.stream(afterGaps)
        .allMatch(row -> Math.max(rows.exposure()[row - 1], rows.exposure()[row]) > 1.5 * usual);
  }

  void refuseTooMany(String file) {
    if (skipped() + ticks.length > Table.MAX_ROWS) {
      int widest =
          Arrays.stream(afterGaps)
              .boxed()
              .max(Comparator.comparingLong(row -> places[row] - places[row - 1]))
              .orElseThrow();
      throw new InputException(
          "%s: the labels skip %s before %s, past the limit of 5,000,000 rows. Correct the label, or split the series."
              .formatted(
                  file,
                  Text.count(places[widest] - places[widest - 1] - 1, "period"),
                  rows.labels().apply(widest)));
    }
  }

  /** A skipped period gets this count, the usual exposure, and the background of the row before. */
  SeriesRows filledWith(double count) {
    int size = (int) places[places.length - 1] + 1;
    double usual = rows.usualExposure();
    double[] counts = new double[size];
    double[] exposure = new double[size];
    double[] positions = new double[size];
    for (int row = 0, source = 0; row < size; row++) {
      source += row > places[source] ? 1 : 0;
      boolean own = row == places[source];
      counts[row] = own ? rows.counts()[source] : count;
      exposure[row] = own ? rows.exposure()[source] : usual;
      positions[row] = rows.positions()[source] - (double) (places[source] - row) * grid.seconds();
    }
    double[] measured = rows.measured();
    return new SeriesRows(
        counts,
        exposure,
        positions,
        measured == null
            ? null
            : IntStream.range(0, size)
                .mapToDouble(row -> measured[SortedArrays.lastAtMost(places, row)])
                .toArray(),
        this::label);
  }

  private String label(int row) {
    int last = SortedArrays.lastAtMost(places, row);
    if (places[last] == row) {
      return rows.labels().apply(last);
    }
    double rise = (ticks[last + 1] - ticks[last]) * (double) (row - places[last]);
    return order.spellTick(ticks[last] + rise / (double) (places[last + 1] - places[last]), grid);
  }
}
