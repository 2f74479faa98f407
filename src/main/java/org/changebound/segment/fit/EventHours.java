package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.changebound.input.time.Times;
import org.changebound.segment.series.CountSeries;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;

/**
 * Events counted by the hour, or by the day, so that their cycles can be fitted as those of rows
 * are. A cycle then stretches each event's own exposure.
 */
record EventHours(Observations data, Timeline timeline) {
  private static final double HOUR = 3600;
  private static final int MOST_BINS = 500_000;

  /** Empty unless the events have times of day, and span from two bins to the limit. */
  static Optional<EventHours> of(CountSeries events) {
    Timeline times = events.timeline();
    double width = times.span() / HOUR <= MOST_BINS ? HOUR : Times.DAY;
    double start = Math.floor(times.edge(0) / width) * width;
    double bins = Math.ceil((times.edge(times.rows()) - start) / width);
    if (!times.clock().countsSeconds() || bins > MOST_BINS || bins < 2) {
      return Optional.empty();
    }
    Timeline timeline = Timeline.ofBins(times.clock(), (int) bins, edge -> start + edge * width);
    var data = new Observations(new long[timeline.rows()], new double[timeline.rows()]);
    DoubleUnaryOperator watched = times.watched();
    IntToDoubleFunction upTo = bin -> watched.applyAsDouble(timeline.edge(bin));
    Arrays.setAll(
        data.exposure(), bin -> (upTo.applyAsDouble(bin + 1) - upTo.applyAsDouble(bin)) / width);
    for (int row = 0; row < times.rows(); row++) {
      int bin = (int) Math.min(bins - 1, (times.moment(row) - start) / width);
      data.counts()[bin] += data.exposure()[bin] > 0 ? events.data().counts()[row] : 0;
    }
    return Optional.of(new EventHours(data, timeline));
  }

  /** The mean of the bins' factors over each event's own share of the watched time. */
  double[] factorsOf(Observations events, double[] factorOfBin) {
    double unit = data.totalExposure() / events.totalExposure();
    double[] factors = new double[events.rows()];
    int bin = 0;
    double leftOfBin = data.exposure()[0];
    for (int row = 0; row < factors.length; row++) {
      double own = unit * events.exposure()[row];
      double sum = 0;
      double left = own;
      while (left > leftOfBin && bin + 1 < factorOfBin.length) {
        sum += leftOfBin * factorOfBin[bin];
        left -= leftOfBin;
        leftOfBin = data.exposure()[++bin];
      }
      leftOfBin = Math.max(0, leftOfBin - left);
      factors[row] = (sum + left * factorOfBin[bin]) / own;
    }
    return factors;
  }
}
