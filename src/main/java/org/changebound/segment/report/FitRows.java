package org.changebound.segment.report;

import java.util.Arrays;
import java.util.List;
import org.changebound.segment.SegmentAnswer;
import org.changebound.segment.series.Observations;
import org.changebound.segment.summary.FittedChanges;
import org.changebound.segment.summary.FittedRate;

/**
 * Each row's count, its fitted rate with its band and parts, and the probability of a change after
 * it.
 */
public final class FitRows {
  public static final List<String> COLUMNS =
      List.of(
          "row,count,exposure,rate,rate_low,rate_high,change_probability,background,cycle,episode,outlier"
              .split(",", -1));

  private final SegmentAnswer answer;
  private final int[] episodeOfRow;

  public FitRows(SegmentAnswer answer) {
    this.answer = answer;
    episodeOfRow = new int[answer.series().data().rows()];
    int number = 0;
    for (FittedChanges.Episode episode : answer.fit().episodes()) {
      Arrays.fill(episodeOfRow, episode.firstRow() - 1, episode.lastRow(), ++number);
    }
  }

  /** The columns of a row, counted from 1, with NaN for what is missing. */
  public double[] at(int row) {
    Observations data = answer.series().data();
    FittedRate.Point point = answer.fit().course().at(row - 1);
    double exposure = data.exposure()[row - 1];
    return new double[] {
      row,
      exposure == 0 ? Double.NaN : (double) data.counts()[row - 1],
      exposure,
      point.rate(),
      point.low(),
      point.high(),
      answer.fit().rows().changeProbability()[row - 1],
      point.background(),
      point.cycle(),
      episodeOfRow[row - 1],
      answer.model().outliers().get(row - 1) ? 1 : 0
    };
  }
}
