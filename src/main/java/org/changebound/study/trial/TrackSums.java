package org.changebound.study.trial;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.changebound.model.Parameter;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.measure.WeightedMean;
import org.jspecify.annotations.Nullable;

/**
 * One track's sums over some trials. They merge by addition, and are stored with the run.
 *
 * @param trials with those that failed
 * @param errors an estimator's error matrix, beside a model
 * @param means by a measure's name, or by one of the names here
 * @param retried the trials that gave an estimate only on a later attempt
 */
public record TrackSums(
    long trials,
    @Nullable Sums errors,
    Map<String, MeanSums> means,
    Reasons failed,
    Reasons retried) {
  public static final TrackSums NONE = new TrackSums(0, null, Map.of(), Reasons.NONE, Reasons.NONE);

  /** The time for each call, which differs from run to run. */
  static final String SECONDS = "call seconds";

  /** Each series' length, where a generator chooses it. */
  static final String LENGTH = "series length";

  /** Beside a model, only the trials with the wrong number of changes count for this. */
  static final String MISCOUNTED = "wrong count";

  /** And only those with a change outside the series, or a negative rate, for this. */
  static final String IMPOSSIBLE = "impossible value";

  /** A pair's own squared errors, on the trials where both have one. */
  static final String METHODS_SQUARES = "squares of the method";

  static final String REFERENCES_SQUARES = "squares of the reference";

  public TrackSums plus(TrackSums later) {
    Map<String, MeanSums> merged = later.means.isEmpty() ? means : new TreeMap<>(means);
    later.means.forEach((name, sums) -> merged.merge(name, sums, MeanSums::plus));
    return new TrackSums(
        trials + later.trials,
        errors == null ? later.errors : later.errors == null ? errors : errors.plus(later.errors),
        merged,
        failed.plus(later.failed),
        retried.plus(later.retried));
  }

  /** Whether one has a parameter that the other leaves out. Then they cannot be added. */
  public boolean contradicts(TrackSums other) {
    return hasErrorMatrix()
        && other.hasErrorMatrix()
        && !requireNonNull(errors).estimatesTheSameAs(requireNonNull(other.errors));
  }

  /** Empty sums if nothing was added under that name. */
  public MeanSums of(String name) {
    MeanSums sums = means.getOrDefault(name, new MeanSums());
    // Where nothing can fail, or could in an earlier format, failures were not summed.
    return name.equals(MeasureRegistry.FAILURES.name()) && sums.trials(0) < trials
        ? sums.plus(MeanSums.ofZeros(trials - sums.trials(0)))
        : sums;
  }

  /** The trials that gave an estimate. */
  public long answered() {
    return trials - failed.trials();
  }

  /** The chance of a failure, by the trials' weights. */
  public double shareFailed() {
    return failed.trials() == 0
        ? 0
        : of(MeasureRegistry.FAILURES.name()).mean(0).map(WeightedMean::value).orElse(0.0);
  }

  /** The mean time of one call; empty if none was timed. */
  public Optional<WeightedMean> seconds() {
    return of(SECONDS).mean(0);
  }

  /** The trials beside a model on which the estimator did not give K changes. */
  public long miscounted() {
    return means.containsKey(MISCOUNTED) ? of(MISCOUNTED).trials(0) : 0;
  }

  /** Those on which it gave a change outside the series, or a negative rate. */
  public long impossible() {
    return of(IMPOSSIBLE).trials(0);
  }

  /** Whether there are estimates beside a model, and all of them have K changes. */
  public boolean hasErrorMatrix() {
    return errors != null && answered() > 0 && miscounted() == 0;
  }

  /** False for a parameter that a user's estimator leaves out. */
  public boolean estimates(Parameter parameter) {
    return hasErrorMatrix() && !Double.isNaN(requireNonNull(errors).squares()[parameter.index()]);
  }

  /** The estimated mean of e e^T, given that the estimator did not fail. */
  public double[][] errorMatrix() {
    Sums sums = requireNonNull(errors);
    double[][] matrix = new double[sums.squares().length][sums.squares().length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = reweighting() * SquaredError.product(sums, i, j) / (double) answered();
      }
    }
    return matrix;
  }

  public Accuracy accuracy(TrialPlan plan, Parameter parameter) {
    Sums sums = requireNonNull(errors);
    int i = parameter.index();
    double scale = reweighting();
    return Accuracy.of(
        plan,
        parameter,
        answered(),
        scale * SquaredError.product(sums, i, i),
        scale * scale * sums.squares()[i]);
  }

  /** The weights have a mean of 1 over all trials, but need not over those that did not fail. */
  private double reweighting() {
    double share = 1 - shareFailed();
    return failed.trials() == 0 || share <= 0 ? 1 : (double) answered() / ((double) trials * share);
  }

  /** About the length of a series. */
  double length(TrialPlan plan) {
    return of(LENGTH).mean(0).map(WeightedMean::value).orElse((double) plan.scenario().longest());
  }
}
