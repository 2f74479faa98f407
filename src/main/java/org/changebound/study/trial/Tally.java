package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.RunException;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;

/**
 * The sums over some trials.
 *
 * @param sums each estimator's error matrix; none without a model
 */
public record Tally(long trials, List<Sums> sums, MeasureSums means) {
  // With fewer, even the interval of a mean is too unsure to stop on.
  private static final int LEAST_TRIALS = 30;
  // A mean over a rarer part of the trials could hold a point back for ever, so it does that only
  // if there is no other.
  private static final double LEAST_SHARE = 0.1;

  public Tally plus(Tally other) {
    List<Sums> merged = new ArrayList<>();
    for (int i = 0; i < sums.size(); i++) {
      if (hasErrorMatrix(i)
          && other.hasErrorMatrix(i)
          && !sums.get(i).estimatesTheSameAs(other.sums.get(i))) {
        throw new RunException(
            "an estimator gave null for a parameter on some trials and not on others. Estimate it on every trial or on none");
      }
      merged.add(sums.get(i).plus(other.sums.get(i)));
    }
    return new Tally(trials + other.trials, merged, means.plus(other.means));
  }

  /** Whether there are trials of a model, and the estimator gave K changes on all of them. */
  public boolean hasErrorMatrix(int estimator) {
    return trials > 0 && !sums.isEmpty() && means.miscounted(estimator) == 0;
  }

  /** The estimated mean of e e^T. */
  public double[][] errorMatrix(int estimator) {
    Sums errors = sums.get(estimator);
    double[][] matrix = new double[errors.squares().length][errors.squares().length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = SquaredError.product(errors, i, j) / (double) trials;
      }
    }
    return matrix;
  }

  /** False for a parameter that a user's estimator leaves out. */
  public boolean estimates(int estimator, Parameter parameter) {
    return hasErrorMatrix(estimator)
        && !Double.isNaN(sums.get(estimator).squares()[parameter.index()]);
  }

  public Accuracy accuracy(TrialPlan plan, int estimator, Parameter parameter) {
    Sums errors = sums.get(estimator);
    int i = parameter.index();
    return Accuracy.of(
        plan, parameter, trials, SquaredError.product(errors, i, i), errors.squares()[i]);
  }

  /** About the trials that a precision takes in all; NaN while an interval cannot be trusted. */
  public double trialsFor(TrialPlan plan, double precision) {
    double widest =
        accuracies(plan)
            .mapToDouble(Accuracy::relativeHalfWidth)
            .reduce(widestMeasure(plan), Math::max);
    return (double) trials * (widest / precision) * (widest / precision);
  }

  /** Whether some interval lies clearly under its parameter's floor. */
  public boolean liesUnder(TrialPlan plan, double[] floors) {
    return plan.scenario().prior().stream()
        .flatMap(model -> Parameter.all(model).stream())
        .anyMatch(
            parameter ->
                accuracies(plan, parameter)
                    .anyMatch(each -> each.liesUnder(floors[parameter.index()])));
  }

  /** Whether every interval can be trusted and has at most the given relative half-width. */
  public boolean isPrecise(TrialPlan plan, double precision) {
    return accuracies(plan)
            .noneMatch(
                each -> each.fewErrors() || each.high() - each.low() > 2 * precision * each.rmse())
        && widestMeasure(plan) <= precision;
  }

  /** Among the measures that are not read off an error matrix; NaN while the trials are too few. */
  private double widestMeasure(TrialPlan plan) {
    if (plan.summedMeasures().isEmpty()) {
      return trials == 0 ? Double.NaN : 0;
    }
    List<MeasuredValue> usual =
        MeasuredValue.all(plan, this).stream()
            .filter(each -> (double) each.found().trials() >= LEAST_SHARE * (double) trials)
            .toList();
    if (usual.isEmpty()) {
      return plan.means() == 0 || accuracies(plan).findAny().isPresent() ? 0 : Double.NaN;
    }
    return usual.stream()
        .filter(each -> !each.fromErrorMatrix(this))
        .mapToDouble(
            each ->
                trials < LEAST_TRIALS
                    ? Double.NaN
                    : each.measure().unit().imprecision(each.found()))
        .reduce(0, Math::max);
  }

  private Stream<Accuracy> accuracies(TrialPlan plan) {
    return plan.scenario().prior().stream()
        .flatMap(model -> Parameter.all(model).stream())
        .flatMap(parameter -> accuracies(plan, parameter));
  }

  /** Of those estimators that estimate it. */
  private Stream<Accuracy> accuracies(TrialPlan plan, Parameter parameter) {
    return IntStream.range(0, plan.estimators().size())
        .filter(estimator -> estimates(estimator, parameter))
        .mapToObj(estimator -> accuracy(plan, estimator, parameter));
  }
}
