package org.changebound.segment.report;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.plot.Scale;
import org.changebound.plot.TimeAxis;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Timeline;
import org.changebound.text.Text;

/** The axis along a series: its times with round ticks, or else its rows with their own labels. */
final class SeriesAxis {
  private static final int CHARACTERS = 90;

  private SeriesAxis() {}

  static Scale of(CountSeries series) {
    Timeline timeline = series.timeline();
    double start = timeline.edge(0);
    double end = timeline.edge(timeline.rows());
    // The rows may be named by a column of words, and timed by another.
    boolean labelsAreTimes = series.label(1).matches("[^\\p{L}]*\\d.*") || series.rowsAreEvents();
    if (timeline.clock().countsSeconds()) {
      return TimeAxis.between(
          labelsAreTimes ? series.labelTitle() : "Time",
          start,
          end,
          timeline.clock() == Timeline.Clock.CALENDAR);
    }
    if (timeline.clock() == Timeline.Clock.NUMBER && labelsAreTimes) {
      // Long numbers, such as mission times, need more room than the usual eight ticks leave.
      double leastStep =
          Text.plain(Math.rint(end)).length() > 8
              ? FastMath.pow(10, Math.ceil(FastMath.log10((end - start) / 7))) / 2
              : 0;
      return Scale.linear(series.labelTitle(), start, end, leastStep, Text::plain);
    }
    IntFunction<Scale.Tick> tick =
        row -> new Scale.Tick(timeline.moment(row - 1), series.label(row));
    List<Scale.Tick> ticks = tickedRows(series).mapToObj(tick).toList();
    return new Scale(series.labelTitle(), start, end, false, ticks);
  }

  /** At round labels, where those are whole numbers. */
  private static IntStream tickedRows(CountSeries series) {
    int rows = series.data().rows();
    int most = Math.max(2, Math.min(9, CHARACTERS / (series.label(rows).length() + 3)));
    int step =
        IntStream.iterate(1, unit -> unit * 10)
            .flatMap(unit -> IntStream.of(unit, 2 * unit, 5 * unit))
            .filter(each -> rows / each < most)
            .findFirst()
            .orElseThrow();
    IntPredicate round =
        row ->
            series.label(row).matches("\\d{1,9}")
                && Integer.parseInt(series.label(row)) % step == 0;
    int first = IntStream.rangeClosed(1, Math.min(step, rows)).filter(round).findFirst().orElse(1);
    return IntStream.iterate(first, row -> row <= rows, row -> row + step);
  }
}
