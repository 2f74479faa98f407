package org.changebound.study.estimator;

import java.util.function.Function;
import org.changebound.base.Heartbeat;
import org.changebound.base.Identity;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.study.trial.scenario.TrialRange;

/** An estimate that is read off the exact posterior. */
record PosteriorEstimator(
    @Override String name, @Override String title, Function<Posterior, double[]> summary)
    implements StudyEstimator {

  @Override
  public Told told() {
    return Told.ALWAYS;
  }

  @Override
  public boolean keepsPace() {
    return true;
  }

  @Override
  public void check(ConfigEntry options, Scenario scenario) {
    if (scenario.prior().isEmpty()) {
      throw options.error(
          name
              + " needs the prior of a model, which scenarios lack. List likelihood in its place, which is told K too.");
    }
    StudyEstimator.super.check(options, scenario);
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    return new Session() {
      private Estimate last = new Estimate(new double[0], null);

      @Override
      public Estimate estimate(long number, Trial trial) {
        // A solver reuses its arrays, so nothing need be allocated.
        double[] parameters = summary.apply(trial.posterior());
        if (Identity.isReplaced(last.parameters(), parameters)) {
          last = new Estimate(parameters, null);
        }
        return last;
      }

      /** The work is done when the series is drawn, for all that read its posterior. */
      @Override
      public double seconds(double waited) {
        return Double.NaN;
      }
    };
  }
}
