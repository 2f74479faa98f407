package org.changebound.study.trial;

import java.util.List;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;

/** The trials of one point. Their batches are cut the same way however many there are. */
public record TrialPlan(
    Scenario scenario,
    List<String> estimators,
    List<String> measures,
    Sampling sampling,
    Averaging averaging,
    long seed,
    long trials) {
  private static final int MAX_BATCH = 4096;
  // A user's estimator may be far slower than ours.
  private static final int MAX_CUSTOM_BATCH = 32;
  private static final long STEPS_PER_BATCH = 1_500_000;

  public TrialRange range(long first, long count) {
    return new TrialRange(scenario, seed, sampling, first, count);
  }

  /** For what only a scenario with a prior has. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }

  /** Part of the stored format: results change in their last digits if this does. */
  public int batchSize() {
    int most = hasOnlyOurs() ? MAX_BATCH : MAX_CUSTOM_BATCH;
    return (int)
        Math.max(1, Math.min(most, Long.highestOneBit(STEPS_PER_BATCH / scenario.steps())));
  }

  /** Whether every estimator is one of ours, and so has a known cost. */
  public boolean hasOnlyOurs() {
    return EstimatorRegistry.EXACT.containsAll(estimators);
  }

  public Tally emptyTally() {
    return Tally.empty(
        scenario, measures.stream().map(MeasureRegistry::named).toList(), estimators.size());
  }
}
