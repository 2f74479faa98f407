package org.changebound.plan;

import org.changebound.base.Heartbeat;
import org.changebound.segment.Segmenter;
import org.changebound.segment.series.CountSeries;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.scenario.TrialRange;

/** The changes that the segmenter finds on a flat background, without their rates. */
final class SegmentEstimator implements StudyEstimator {
  @Override
  public String name() {
    return "flat segments";
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    return (number, trial) ->
        Estimate.ofChanges(Segmenter.changesOf(CountSeries.of(trial.longCounts())));
  }
}
