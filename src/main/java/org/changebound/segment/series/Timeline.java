package org.changebound.segment.series;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.input.time.Times;

/**
 * Where a series' rows lie in time. Rows count from 0, and row i reaches from edge i to edge i + 1.
 *
 * @param moments the middle of a row, or the time of its events
 * @param watched the time up to a moment in which events could be seen
 * @param rowsBefore those of a longer series, of which this is a part
 */
public record Timeline(
    Clock clock,
    int rows,
    IntToDoubleFunction edges,
    IntToDoubleFunction moments,
    DoubleUnaryOperator watched,
    int rowsBefore) {
  // Enough rows to tell the usual width by.
  private static final int SAMPLE = 999;

  /** What the times are. */
  public enum Clock {
    /** The rows' own numbers, for want of times. */
    ROWS,
    /** The file's plain numbers. */
    NUMBER,
    /** Seconds since some midnight. */
    TIME_OF_DAY,
    /** Seconds since 1970, on the clock of the file's first time. */
    CALENDAR;

    static Clock of(Times times) {
      return !times.isCalendar()
          ? NUMBER
          : times.spelling() == Times.Spelling.CLOCK ? TIME_OF_DAY : CALENDAR;
    }

    public boolean countsSeconds() {
      return this == TIME_OF_DAY || this == CALENDAR;
    }
  }

  public static Timeline ofRows(int rows) {
    return ofBins(Clock.ROWS, rows, edge -> edge);
  }

  public static Timeline ofBins(Clock clock, int rows, IntToDoubleFunction edges) {
    IntToDoubleFunction middles =
        row -> (edges.applyAsDouble(row) + edges.applyAsDouble(row + 1)) / 2;
    return new Timeline(clock, rows, edges, middles, moment -> moment, 0);
  }

  /** Rows that start at these times. The last is as wide as the one before it. */
  static Timeline ofStarts(Times times, double[] starts) {
    int last = starts.length - 1;
    double shift = times.localShift();
    double end = 2 * starts[last] - starts[last - 1];
    return starts[last] > starts[0]
        ? ofBins(Clock.of(times), starts.length, edge -> shift + (edge > last ? end : starts[edge]))
        : ofRows(starts.length);
  }

  /** One row for each run of rows, given the first of each run. */
  Timeline merged(int[] firsts) {
    return ofBins(clock, firsts.length, edge -> edge(edge < firsts.length ? firsts[edge] : rows));
  }

  Timeline part(int from, int to) {
    return new Timeline(
        clock,
        to - from,
        edge -> edge(from + edge),
        row -> moment(from + row),
        watched,
        rowsBefore + from);
  }

  public double edge(int edge) {
    return edges.applyAsDouble(edge);
  }

  public double moment(int row) {
    return moments.applyAsDouble(row);
  }

  public double span() {
    return edge(rows) - edge(0);
  }

  /** The median width of a row. */
  public double usualWidth() {
    int sampled = Math.min(rows, SAMPLE);
    return IntStream.range(0, sampled)
        .map(i -> (int) ((long) i * rows / sampled))
        .mapToDouble(row -> edge(row + 1) - edge(row))
        .sorted()
        .toArray()[sampled / 2];
  }
}
