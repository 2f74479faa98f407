package org.changebound.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Text;
import org.changebound.table.NumberColumn;
import org.changebound.table.Table;
import org.changebound.table.Timeline;

/** Gives each period that evenly spaced labels skip a row of its own, with a missing value. */
final class SkippedPeriods {
  private SkippedPeriods() {}

  /** The series' rows must still be the table's, so that an error can name its line. */
  static CountSeries fill(
      CountSeries series, Optional<Timeline> timeline, Table table, boolean hasExposure) {
    if (timeline.isEmpty()) {
      boolean timeLike =
          NumberColumn.looksNumeric(series.label(1)) || Timeline.looksLikeTime(series.label(1));
      return timeLike
          ? series.noting(
              "The labels repeat, are out of order or cannot be read as times. Rows were taken in the file's order.")
          : series;
    }
    long[] skipped = timeline.get().skipped().orElse(null);
    if (skipped == null) {
      return hasExposure
          ? series
          : series.noting(
              "The labels are unevenly spaced, but each row was given the same exposure. If the bins differ, use --exposure.");
    }
    double added = Arrays.stream(skipped).asDoubleStream().sum();
    if (added == 0 || (hasExposure && hasWideBinsAt(skipped, series.data()))) {
      return series;
    }
    if (added + skipped.length > CountSeries.MAX_ROWS) {
      int widest =
          IntStream.range(0, skipped.length)
              .boxed()
              .max(Comparator.comparingLong(row -> skipped[row]))
              .orElseThrow();
      throw table.error(
          widest,
          "the labels skip "
              + Text.count(skipped[widest], "period")
              + " here, past the limit of 5,000,000 rows. Correct the label, or split the series.");
    }
    int firstGap =
        IntStream.range(0, skipped.length)
            .filter(row -> skipped[row] > 0)
            .findFirst()
            .orElseThrow();
    return spread(series, timeline.get(), skipped, skipped.length + (int) added)
        .noting(
            "The labels skip %s, first after %s. Each counts as a row with a missing value, not as zero."
                .formatted(Text.count((long) added, "period"), series.label(firstGap)));
  }

  private static CountSeries spread(CountSeries series, Timeline line, long[] skipped, int rows) {
    List<String> labels = new ArrayList<>();
    long[] counts = new long[rows];
    double[] exposure = new double[rows];
    for (int row = 0; row < skipped.length; row++) {
      for (long left = skipped[row]; left > 0; left--) {
        double step =
            (line.positions()[row] - line.positions()[row - 1]) / (double) (skipped[row] + 1);
        labels.add(line.name().apply(line.positions()[row] - (double) left * step));
      }
      counts[labels.size()] = series.data().counts()[row];
      exposure[labels.size()] = series.data().exposure()[row];
      labels.add(series.labels().get(row));
    }
    return new CountSeries(
        series.source(),
        series.labelTitle(),
        labels,
        new Observations(counts, exposure),
        series.notes());
  }

  /** With an exposure column, a wide step may be a wide bin and not a gap. */
  private static boolean hasWideBinsAt(long[] skipped, Observations data) {
    double usual = Arrays.stream(data.exposure()).sorted().toArray()[(data.rows() - 1) / 2];
    return IntStream.range(1, skipped.length)
        .filter(row -> skipped[row] > 0)
        .allMatch(row -> Math.max(data.exposure()[row - 1], data.exposure()[row]) > 1.5 * usual);
  }
}
