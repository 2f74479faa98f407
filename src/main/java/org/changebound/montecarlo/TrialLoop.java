package org.changebound.montecarlo;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import org.changebound.base.Pulse;
import org.changebound.base.Text;
import org.changebound.estimate.Estimator;
import org.changebound.estimate.ExactSolver;
import org.jspecify.annotations.Nullable;

/** The Monte-Carlo inner loop: draw, estimate, add. With our estimators it allocates nothing. */
public final class TrialLoop {
  private static final double MAX_ESTIMATE = 1e60;

  /** Gives one estimator's answer for the series just drawn and solved. */
  private interface Answer {
    double[] of(long trial);
  }

  private final TrialPlan plan;
  private final Pulse pulse;
  private final SeriesSource source;
  private final @Nullable ExactSolver solver;
  private final Answer[] answers;

  public TrialLoop(TrialPlan plan, long expectedTrials, Estimators estimators, Pulse pulse) {
    this.plan = plan;
    this.pulse = pulse;
    source = new SeriesSource(plan.model(), plan.seed(), plan.sampling());
    boolean solves = !Collections.disjoint(plan.estimators(), Estimators.BUILT_IN);
    solver = solves ? ExactSolver.of(plan.model(), expectedTrials, pulse) : null;
    answers =
        plan.estimators().stream().map(name -> answer(name, estimators)).toArray(Answer[]::new);
  }

  public Tally run(long batch) {
    long first = batch * plan.batchSize();
    int size = (int) Math.min(plan.batchSize(), plan.trials() - first);
    ErrorSums[] sums = plan.emptyTally().sums().toArray(ErrorSums[]::new);
    for (int i = 0; i < size; i++) {
      runTrial(first + i, sums);
    }
    return new Tally(size, List.of(sums));
  }

  private void runTrial(long trial, ErrorSums[] sums) {
    pulse.beat();
    source.draw(trial);
    if (solver != null) {
      solver.solve(source.counts());
    }
    for (int estimator = 0; estimator < sums.length; estimator++) {
      sums[estimator].add(answers[estimator].of(trial), source.truth(), source.weight());
    }
  }

  private Answer answer(String name, Estimators estimators) {
    if (Estimators.BUILT_IN.contains(name)) {
      ExactSolver exact = requireNonNull(solver);
      double[] reused = name.equals(Estimators.MAP) ? exact.map() : exact.posteriorMean();
      return trial -> reused;
    }
    Estimator custom = estimators.create(name);
    return trial -> ask(name, custom, trial);
  }

  private double[] ask(String name, Estimator custom, long trial) {
    double[] estimate;
    try {
      estimate = custom.estimate(source.counts().clone(), plan.model());
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
      throw new EstimatorException(name, trial, "threw " + e, e);
    }
    int dimension = plan.model().dimension();
    if (estimate == null || estimate.length != dimension) {
      String found = estimate == null ? "null" : Text.count(estimate.length, "value");
      throw new EstimatorException(
          name, trial, "returned " + found + " instead of " + dimension + " values", null);
    }
    for (int i = 0; i < dimension; i++) {
      if (!(Math.abs(estimate[i]) < MAX_ESTIMATE)) {
        String parameter = plan.model().parameters().get(i);
        throw new EstimatorException(
            name, trial, "returned " + estimate[i] + " for " + parameter, null);
      }
    }
    return estimate;
  }
}
