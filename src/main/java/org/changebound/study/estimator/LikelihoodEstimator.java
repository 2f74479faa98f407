package org.changebound.study.estimator;

import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.likelihood.OptimalSegmentation;
import org.changebound.study.trial.scenario.TrialRange;

/** The segmentation of greatest Poisson likelihood with the true number of changes. */
final class LikelihoodEstimator implements StudyEstimator {
  static final String NAME = "likelihood";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Told told() {
    return Told.ALWAYS;
  }

  @Override
  public boolean keepsPace() {
    return true;
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    return (number, trial) ->
        Estimate.withMeanRates(
            OptimalSegmentation.withChanges(trial.counts(), trial.changes(), heartbeat),
            trial.counts());
  }
}
