package org.changebound.study.estimator;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.likelihood.OptimalSegmentation;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;

/** The exact minimum of -2 ln likelihood + penalty * changes, for Poisson counts. */
final class PeltEstimator implements StudyEstimator {
  static final String NAME = "pelt";
  private static final String PENALTY = "penalty";
  private static final String MIN_LENGTH = "min-length";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean keepsPace() {
    return true;
  }

  @Override
  public void check(ConfigEntry options, Scenario scenario) {
    options.block(List.of(PENALTY, MIN_LENGTH));
    options.optional(PENALTY).ifPresent(penalty -> penalty.number(0, 1e15));
    options.optional(MIN_LENGTH).ifPresent(shortest -> shortest.whole(1, scenario.longest()));
  }

  @Override
  public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
    Optional<Double> penalty = spec.option(PENALTY).map(Double::valueOf);
    int shortest = spec.option(MIN_LENGTH).map(Double::valueOf).orElse(1.0).intValue();
    return (number, trial) -> {
      int[] counts = trial.counts();
      return Estimate.withMeanRates(
          OptimalSegmentation.penalised(
              counts, penalty.orElse(2 * FastMath.log(counts.length)), shortest),
          counts);
    };
  }
}
