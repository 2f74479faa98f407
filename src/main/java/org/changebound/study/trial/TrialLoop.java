package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.exact.PlaceLaw;
import org.changebound.study.estimator.exact.PlaceSolver;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.jspecify.annotations.Nullable;

/**
 * The one loop that measures estimators: draw, estimate, measure. With the exact estimators and no
 * measure but the error matrix, a trial allocates nothing.
 */
public final class TrialLoop implements AutoCloseable {
  private final TrialPlan plan;
  private final Trials trials;
  private final StudyEstimator.Session[] sessions;
  private final List<Measure> measures;
  private final @Nullable PlaceSolver places;
  private final Heartbeat heartbeat;

  public TrialLoop(
      TrialPlan plan,
      TrialRange range,
      Function<EstimatorSpec, StudyEstimator> estimators,
      List<Measure> measures,
      Heartbeat heartbeat) {
    this.plan = plan;
    this.measures = measures;
    this.heartbeat = heartbeat;
    places = plan.hasBest() ? plan.scenario().placeSolver(range.count(), heartbeat) : null;
    boolean solving =
        plan.averaging() == Averaging.POSTERIOR
            || plan.estimators().stream().anyMatch(EstimatorSpec::readsPosterior);
    trials = range.open(solving, heartbeat);
    sessions = new StudyEstimator.Session[plan.estimators().size()];
    try {
      for (int i = 0; i < sessions.length; i++) {
        EstimatorSpec spec = plan.estimators().get(i);
        sessions[i] = estimators.apply(spec).open(spec, range, heartbeat);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Runs consecutive trials of a study. A batch that is run from its start to its end gives one
   * tally. Any other trial gives a tally of its own, so that the parts of a batch add up to the
   * very same bits.
   */
  public static List<Tally> run(
      TrialPlan plan,
      TrialRange range,
      Function<EstimatorSpec, StudyEstimator> estimators,
      Heartbeat heartbeat) {
    try (var loop = new TrialLoop(plan, range, estimators, plan.summedMeasures(), heartbeat)) {
      List<Tally> tallies = new ArrayList<>();
      int batch = plan.batchSize();
      for (long trial = range.first(); trial < range.end(); ) {
        int whole = (int) Math.min(batch, plan.trials() - trial);
        int size = trial % batch == 0 && trial + whole <= range.end() ? whole : 1;
        tallies.add(loop.tally(trial, size));
        trial += size;
      }
      return tallies;
    }
  }

  /** Runs the next trials of the range. */
  public Tally tally(long first, int size) {
    Sums[] errors = plan.emptyTally().sums().toArray(Sums[]::new);
    MeasureSums means = MeasureSums.empty();
    for (long trial = first; trial < first + size; trial++) {
      heartbeat.beat();
      trials.draw(trial);
      if (measures.isEmpty()) {
        for (int i = 0; i < sessions.length; i++) {
          SquaredError.add(
              trials,
              sessions[i].estimate(trial, trials).parameters(),
              plan.averaging(),
              errors[i]);
        }
      } else {
        measure(trial, errors, means);
      }
    }
    return new Tally(size, List.of(errors), means);
  }

  @Override
  public void close() {
    try (trials) {
      Arrays.stream(sessions).filter(Objects::nonNull).forEach(StudyEstimator.Session::close);
    }
  }

  private void measure(long trial, Sums[] errors, MeasureSums means) {
    if (plan.scenario().shape().isEmpty()) {
      means.open(MeasureSums.LENGTH, 0).add(0, trials.counts().length, 1);
    }
    for (int i = 0; i < sessions.length; i++) {
      long start = System.nanoTime();
      Estimate estimate = sessions[i].estimate(trial, trials);
      means
          .open(MeasureSums.SECONDS, i)
          .add(0, sessions[i].seconds((System.nanoTime() - start) / 1e9), 1);
      heartbeat.beat();
      var comparison = Comparison.of(trial, trials, estimate, plan.measures().margin());
      for (Measure measure : measures) {
        MeanSums sums = means.open(measure.name(), i);
        // The last goes first, so that the sums grow only once.
        for (int index = measure.size(trials.changes()) - 1; index >= 0; index--) {
          sums.add(index, measure.value(comparison, index), trials.weight());
        }
      }
      if (errors.length > 0) {
        addToErrorMatrix(estimate, i, errors[i], means);
      }
    }
    if (places != null) {
      addBest(places.laws(trials.counts()), means);
    }
  }

  private void addToErrorMatrix(Estimate estimate, int estimator, Sums errors, MeasureSums means) {
    int changes = trials.changes();
    if (estimate.changes() != changes) {
      means.open(MeasureSums.MISCOUNTED, estimator).add(0, 1, 1);
      return;
    }
    double[] values = estimate.parameters();
    SquaredError.add(trials, values, plan.averaging(), errors);
    int length = plan.model().length();
    if (IntStream.range(0, values.length)
        .anyMatch(i -> i <= changes ? values[i] < 0 : values[i] <= 0 || values[i] >= length)) {
      means.open(MeasureSums.IMPOSSIBLE, estimator).add(0, 1, 1);
    }
  }

  private void addBest(List<PlaceLaw> laws, MeasureSums means) {
    for (Measure measure : measures) {
      if (measure instanceof ChangeMeasure.WithBest bounded) {
        MeanSums sums = means.open(measure.name(), sessions.length);
        for (int change = laws.size() - 1; change >= 0; change--) {
          sums.add(
              change, bounded.best(laws.get(change), plan.measures().margin()), trials.weight());
        }
      }
    }
  }
}
