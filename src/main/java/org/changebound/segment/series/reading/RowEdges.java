package org.changebound.segment.series.reading;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
import org.changebound.input.time.Spacing;
import org.changebound.input.time.Times;

/** Where each row starts and ends, as two columns say. */
final class RowEdges {
  private static final double MICROSECOND = 1e-6;

  final Times starts;

  /** Whether an end names the row's last day or number, and not the one after it. */
  final boolean included;

  /** Whether most rows end where the next one starts, next in the file or next in time. */
  final boolean adjoin;

  private final Times ends;
  private final double[] nextStarts;
  private final double[] exclusiveEnds;

  private RowEdges(Times starts, Times ends) {
    this.starts = starts;
    this.ends = ends;
    double[] sorted = Spacing.sorted(starts.positions());
    nextStarts =
        Arrays.stream(starts.positions()).map(start -> firstAfter(start, sorted)).toArray();
    boolean adjoinAsWritten = mostMeet(ends.positions());
    double[] pastEnds = adjoinAsWritten ? ends.positions() : pastEnds();
    included = !adjoinAsWritten && mostMeet(pastEnds);
    adjoin = adjoinAsWritten || included;
    exclusiveEnds = included ? pastEnds : ends.positions();
  }

  /** Empty unless both columns hold numbers, or both dates. */
  static Optional<RowEdges> of(Column start, Column end) {
    return positions(start)
        .flatMap(
            starts ->
                positions(end)
                    .filter(ends -> ends.isCalendar() == starts.isCalendar())
                    .map(ends -> new RowEdges(starts, ends)));
  }

  /** Unix times keep the file's own unit. */
  private static Optional<Times> positions(Column column) {
    try {
      return (column.type() == Column.Type.TIME || ColumnRoles.holdsDates(column)
              ? column.tryTimes().filter(times -> times.spelling() != Times.Spelling.UNIX)
              : Optional.<Times>empty())
          .or(() -> column.tryNumbers().map(Times::plain));
    } catch (AmbiguousInputException ambiguous) {
      // If these are the rows' times, the ambiguity is reported when they are read as such.
      return Optional.empty();
    }
  }

  /** In seconds for dates; NaN where an edge is missing. */
  double[] widths() {
    return IntStream.range(0, exclusiveEnds.length)
        .mapToDouble(row -> exclusiveEnds[row] - starts.positions()[row])
        .toArray();
  }

  /** Whether a row reaches past the start of a later one. */
  boolean overlap() {
    return IntStream.range(0, exclusiveEnds.length)
        .anyMatch(
            row ->
                exclusiveEnds[row] > nextStarts[row] && !meet(exclusiveEnds[row], nextStarts[row]));
  }

  private boolean mostMeet(double[] to) {
    double[] from = starts.positions();
    long joined =
        IntStream.range(0, from.length)
            .filter(
                row ->
                    (row + 1 < from.length && meet(to[row], from[row + 1]))
                        || meet(to[row], nextStarts[row]))
            .count();
    return 4 * joined > 3L * (from.length - 1);
  }

  private static boolean meet(double end, double start) {
    return Math.abs(end - start) <= 2 * Math.ulp(start);
  }

  private static double firstAfter(double position, double[] sorted) {
    int found = Arrays.binarySearch(sorted, Math.nextUp(position));
    int place = found < 0 ? -found - 1 : found;
    return place < sorted.length ? sorted[place] : Double.NaN;
  }

  /** The moment after each end's own day or number. */
  private double[] pastEnds() {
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
