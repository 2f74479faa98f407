package org.changebound.study.trial;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.exact.PlaceLaw;
import org.changebound.study.trial.answer.Answer;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Trial;
import org.jspecify.annotations.Nullable;

/** Adds up one track's trials, in place. */
final class TrackAdder {
  private final TrialPlan plan;
  private final List<Measure> measures;
  private final @Nullable Sums errors;
  private final Map<String, MeanSums> means = new HashMap<>();
  private long trials;
  private Reasons failed = Reasons.NONE;
  private Reasons retried = Reasons.NONE;

  TrackAdder(TrialPlan plan, Track track, List<Measure> measures) {
    this.plan = plan;
    this.measures = measures;
    errors =
        track.versus() == null && track.method() < plan.estimators().size()
            ? plan.scenario().prior().map(SquaredError::empty).orElse(null)
            : null;
  }

  TrackSums sums() {
    return new TrackSums(trials, errors, new TreeMap<>(means), failed, retried);
  }

  /** The error matrix alone. It allocates nothing. */
  void addErrors(Trial trial, Estimate estimate) {
    trials++;
    SquaredError.add(trial, estimate.parameters(), plan.averaging(), requireNonNull(errors));
  }

  /** The comparison is null if the estimator failed. */
  void addAnswer(long number, Trial trial, Answer answer, @Nullable Comparison comparison) {
    count(trial);
    open(TrackSums.SECONDS).add(0, answer.seconds(), 1);
    String trouble = answer.trouble();
    if (trouble != null && comparison == null) {
      failed = failed.plus(Reasons.of(trouble, number));
    } else if (trouble != null) {
      retried = retried.plus(Reasons.of(trouble, number));
    }
    for (Measure measure : measures) {
      MeanSums sums = open(measure.name());
      // The last goes first, so that the sums grow only once.
      for (int index = measure.size(trial.changes()) - 1; index >= 0; index--) {
        sums.add(index, value(measure, comparison, index), trial.weight());
      }
    }
    if (errors != null && comparison != null) {
      addToErrorMatrix(trial, comparison.estimate(), errors);
    }
  }

  /** A comparison is null if its estimator failed. */
  void addPair(Trial trial, @Nullable Comparison method, @Nullable Comparison reference) {
    count(trial);
    for (Measure measure : measures) {
      boolean squares = measure.equals(MeasureRegistry.RMSE);
      for (int index = measure.size(trial.changes()) - 1; index >= 0; index--) {
        double first = squares ? square(method, index) : value(measure, method, index);
        double second = squares ? square(reference, index) : value(measure, reference, index);
        open(measure.name()).add(index, first - second, trial.weight());
        if (squares && !Double.isNaN(first - second)) {
          open(TrackSums.METHODS_SQUARES).add(index, first, trial.weight());
          open(TrackSums.REFERENCES_SQUARES).add(index, second, trial.weight());
        }
      }
    }
  }

  void addBest(Trial trial, List<PlaceLaw> laws) {
    count(trial);
    for (Measure measure : measures) {
      if (measure instanceof ChangeMeasure.WithBest bounded) {
        MeanSums sums = open(measure.name());
        for (int change = laws.size() - 1; change >= 0; change--) {
          sums.add(
              change, bounded.best(laws.get(change), plan.measures().margin()), trial.weight());
        }
      }
    }
  }

  private void count(Trial trial) {
    trials++;
    if (plan.scenario().shape().isEmpty()) {
      open(TrackSums.LENGTH).add(0, trial.counts().length, 1);
    }
  }

  private static double value(Measure measure, @Nullable Comparison comparison, int index) {
    if (comparison == null) {
      return measure.equals(MeasureRegistry.FAILURES) ? 1 : Double.NaN;
    }
    return measure.value(comparison, index);
  }

  /** A change's squared error, averaged as in the error matrix. */
  private double square(@Nullable Comparison comparison, int change) {
    return comparison == null || comparison.surplus() != 0
        ? Double.NaN
        : SquaredError.of(
            comparison.trial(),
            comparison.estimate().parameters(),
            plan.averaging(),
            comparison.truePlaces().length + 1 + change);
  }

  private void addToErrorMatrix(Trial trial, Estimate estimate, Sums sums) {
    int changes = trial.changes();
    if (estimate.changes() != changes) {
      open(TrackSums.MISCOUNTED).add(0, 1, 1);
      return;
    }
    double[] values = estimate.parameters();
    SquaredError.add(trial, values, plan.averaging(), sums);
    int length = plan.model().length();
    boolean impossible = false;
    for (int i = 0; i < values.length; i++) {
      impossible |= i <= changes ? values[i] < 0 : values[i] <= 0 || values[i] >= length;
    }
    if (impossible) {
      open(TrackSums.IMPOSSIBLE).add(0, 1, 1);
    }
  }

  private MeanSums open(String name) {
    return means.computeIfAbsent(name, first -> new MeanSums());
  }
}
