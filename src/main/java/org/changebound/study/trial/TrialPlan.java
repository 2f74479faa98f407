package org.changebound.study.trial;

import java.util.List;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;

/** The trials of one point. Their batches are cut the same way however many there are. */
public record TrialPlan(
    Scenario scenario,
    List<EstimatorSpec> estimators,
    MeasureChoice measures,
    Sampling sampling,
    Averaging averaging,
    long seed,
    long trials) {
  private static final int MAX_BATCH = 4096;
  // A user's estimator may be far slower than ours.
  private static final int MAX_CUSTOM_BATCH = 32;
  private static final long STEPS_PER_BATCH = 1_500_000;

  public TrialRange range(long first, long count, Generators generators) {
    return new TrialRange(scenario, seed, sampling, first, count, generators);
  }

  /** For what only a scenario with a prior has. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }

  /** Part of the stored format: results change in their last digits if this does. */
  public int batchSize() {
    int most = keepsPace() ? MAX_BATCH : MAX_CUSTOM_BATCH;
    return (int)
        Math.max(1, Math.min(most, Long.highestOneBit(STEPS_PER_BATCH / scenario.steps())));
  }

  /** Whether it runs no code of a user's. */
  public boolean hasOnlyOurs() {
    return scenario.usersGenerator().isEmpty()
        && estimators.stream().allMatch(EstimatorSpec::builtIn);
  }

  /** Whether a trial is known to take about as long as the scenario's steps say. */
  public boolean keepsPace() {
    return hasOnlyOurs()
        && estimators.stream()
            .allMatch(spec -> EstimatorRegistry.find(spec.name()).orElseThrow().keepsPace());
  }

  /** Whether the best possible value of some measure is taken too. */
  public boolean hasBest() {
    return !measures.names().isEmpty()
        && scenario.whyNoBest().isEmpty()
        && measures.measures().stream().anyMatch(ChangeMeasure.WithBest.class::isInstance);
  }

  /** None where the error matrix tells all that is wanted. */
  public List<Measure> summedMeasures() {
    return measures.names().isEmpty() && estimators.stream().allMatch(EstimatorSpec::readsPosterior)
        ? List.of()
        : measures.measures();
  }

  /** The means that those have together. A generator's series are taken to have one change. */
  public long means() {
    int changes = scenario.shape().map(Scenario.Shape::changes).orElse(1);
    return summedMeasures().stream().mapToLong(measure -> measure.size(changes)).sum()
        * (estimators.size() + (hasBest() ? 1 : 0));
  }

  public Tally emptyTally() {
    List<Sums> errors =
        scenario.prior().stream()
            .flatMap(model -> estimators.stream().map(each -> SquaredError.empty(model)))
            .toList();
    return new Tally(0, errors, MeasureSums.empty());
  }
}
