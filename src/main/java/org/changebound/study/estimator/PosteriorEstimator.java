package org.changebound.study.estimator;

import java.util.function.Function;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.trial.scenario.TrialRange;

/** An estimate that is read off the exact posterior. */
record PosteriorEstimator(
    @Override String name, @Override String title, Function<Posterior, double[]> summary)
    implements StudyEstimator {
  @Override
  public boolean needsPosterior() {
    return true;
  }

  @Override
  public Session open(TrialRange range, Heartbeat heartbeat) {
    return (number, trial) -> summary.apply(trial.posterior());
  }
}
