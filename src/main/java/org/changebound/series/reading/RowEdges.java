package org.changebound.series.reading;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.table.Column;
import org.changebound.table.Doubt;
import org.changebound.table.Times;

/**
 * Where each row starts and ends, as two columns say.
 *
 * @param included whether an end names the row's last day or number, and not the one after it
 */
record RowEdges(Times starts, Times ends, boolean included) {
  private static final double MICROSECOND = 1e-6;

  /** Empty unless both columns hold numbers, or both dates. */
  static Optional<RowEdges> of(Column start, Column end) {
    return positions(start)
        .flatMap(starts -> positions(end).map(ends -> new RowEdges(starts, ends, false)))
        .filter(edges -> edges.starts.isCalendar() == edges.ends.isCalendar())
        .map(
            edges ->
                Optional.of(new RowEdges(edges.starts, edges.ends, true))
                    .filter(inclusive -> !edges.adjoin() && inclusive.adjoin())
                    .orElse(edges));
  }

  /** Unix times keep the file's own unit. */
  private static Optional<Times> positions(Column column) {
    try {
      return (column.type() == Column.Type.TIME || ColumnRoles.holdsDates(column)
              ? column.tryTimes().filter(times -> times.spelling() != Times.Spelling.UNIX)
              : Optional.<Times>empty())
          .or(() -> column.tryNumbers().map(Times::plain));
    } catch (Doubt ambiguous) {
      // If these are the rows' times, the doubt comes up again where they are read.
      return Optional.empty();
    }
  }

  /** In seconds for dates; NaN where an edge is missing. */
  double[] widths() {
    double[] widths = exclusiveEnds();
    Arrays.setAll(widths, row -> widths[row] - starts.positions()[row]);
    return widths;
  }

  /** Whether most rows end where the next one starts, next in the file or next in time. */
  boolean adjoin() {
    double[] from = starts.positions();
    double[] to = exclusiveEnds();
    double[] sorted = sortedStarts();
    long joined =
        IntStream.range(0, from.length)
            .filter(
                row ->
                    (row + 1 < from.length && meet(to[row], from[row + 1]))
                        || meet(to[row], firstAfter(from[row], sorted)))
            .count();
    return 4 * joined > 3L * (from.length - 1);
  }

  /** Whether a row reaches past the start of a later one. */
  boolean overlap() {
    double[] from = starts.positions();
    double[] to = exclusiveEnds();
    double[] sorted = sortedStarts();
    return IntStream.range(0, from.length)
        .anyMatch(
            row -> {
              double next = firstAfter(from[row], sorted);
              return to[row] > next && !meet(to[row], next);
            });
  }

  private double[] sortedStarts() {
    return Arrays.stream(starts.positions()).filter(Double::isFinite).sorted().toArray();
  }

  private static boolean meet(double end, double start) {
    return Math.abs(end - start) <= 2 * Math.ulp(start);
  }

  private static double firstAfter(double position, double[] sorted) {
    int found = Arrays.binarySearch(sorted, Math.nextUp(position));
    int place = found < 0 ? -found - 1 : found;
    return place < sorted.length ? sorted[place] : Double.NaN;
  }

  private double[] exclusiveEnds() {
    if (!included) {
      return ends.positions().clone();
    }
    double tick = tick();
    return Arrays.stream(ends.positions())
        .map(
            end ->
                ends.spelling() == Times.Spelling.MONTH && Double.isFinite(end)
                    ? ends.startOfMonth(ends.monthOf(end) + 1)
                    : tick < Times.DAY ? end + tick : ends.fromWall(ends.onWall(end) + tick))
        .toArray();
  }

  /** The finest unit that the ends use: a day for midnights, a second for 23:59:59. */
  double tick() {
    if (!ends.isCalendar()) {
      return 1;
    }
    return ends.spelling() == Times.Spelling.WEEK
        ? 7 * Times.DAY
        : DoubleStream.of(Times.DAY, 3600, 60, 1, 1e-3)
            .filter(this::dividesEnds)
            .findFirst()
            .orElse(MICROSECOND);
  }

  private boolean dividesEnds(double seconds) {
    return Arrays.stream(ends.positions())
        .filter(Double::isFinite)
        .allMatch(end -> Math.abs(Math.IEEEremainder(ends.onWall(end), seconds)) < MICROSECOND / 2);
  }
}
