package org.changebound.plan;

import java.util.Arrays;
import org.changebound.base.Heartbeat;
import org.changebound.segment.Segmenter;
import org.changebound.segment.series.CountSeries;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.TrialRange;

/** The changes that the segmenter finds on a flat background, without their rates. */
final class SegmentEstimator implements StudyEstimator {
  @Override
  public String name() {
    return "segment";
  }

  @Override
  public Session open(TrialRange range, Heartbeat heartbeat) {
    return (number, trial) -> {
      int[] changes = Segmenter.changesOf(CountSeries.of(trial.longCounts()));
      double[] estimate = new double[2 * changes.length + 1];
      Arrays.setAll(
          estimate, i -> i <= changes.length ? Double.NaN : changes[i - changes.length - 1]);
      return estimate;
    };
  }
}
