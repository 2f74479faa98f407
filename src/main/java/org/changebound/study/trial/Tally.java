package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.RunException;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.SquaredError;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Scenario;

/**
 * The sums over some trials: those of the first measure for each estimator, then those of the next.
 * The methods that take an estimator read the squared error, which a study has first.
 */
public record Tally(long trials, List<Sums> sums) {

  static Tally empty(Scenario scenario, List<Measure> measures, int estimators) {
    List<Sums> sums = new ArrayList<>();
    for (int i = 0; i < measures.size() * estimators; i++) {
      sums.add(measures.get(i / estimators).empty(scenario));
    }
    return new Tally(0, sums);
  }

  public Tally plus(Tally other) {
    List<Sums> merged = new ArrayList<>();
    for (int i = 0; i < sums.size(); i++) {
      if (trials > 0 && other.trials > 0 && !sums.get(i).estimatesTheSameAs(other.sums.get(i))) {
        throw new RunException(
            "an estimator gave null for a parameter on some trials and not on others. Estimate it on every trial or on none");
      }
      merged.add(sums.get(i).plus(other.sums.get(i)));
    }
    return new Tally(trials + other.trials, merged);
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
    return !Double.isNaN(sums.get(estimator).squares()[parameter.index()]);
  }

  public Accuracy accuracy(TrialPlan plan, int estimator, Parameter parameter) {
    Sums errors = sums.get(estimator);
    int i = parameter.index();
    return Accuracy.of(
        plan, parameter, trials, SquaredError.product(errors, i, i), errors.squares()[i]);
  }

  /** About the trials that a precision takes in all; NaN while an interval cannot be trusted. */
  public double trialsFor(TrialPlan plan, double precision) {
    double widest = accuracies(plan).mapToDouble(Accuracy::relativeHalfWidth).reduce(0, Math::max);
    return (double) trials * (widest / precision) * (widest / precision);
  }

  /** Whether some interval lies clearly under its parameter's floor. */
  public boolean liesUnder(TrialPlan plan, double[] floors) {
    return trials > 0
        && Parameter.all(plan.model()).stream()
            .anyMatch(
                parameter ->
                    accuracies(plan, parameter)
                        .anyMatch(each -> each.liesUnder(floors[parameter.index()])));
  }

  /** Whether every interval can be trusted and has at most the given relative half-width. */
  public boolean isPrecise(TrialPlan plan, double precision) {
    return accuracies(plan)
        .noneMatch(
            each -> each.fewErrors() || each.high() - each.low() > 2 * precision * each.rmse());
  }

  private Stream<Accuracy> accuracies(TrialPlan plan) {
    return Parameter.all(plan.model()).stream().flatMap(parameter -> accuracies(plan, parameter));
  }

  /** Of those estimators that estimate it. */
  private Stream<Accuracy> accuracies(TrialPlan plan, Parameter parameter) {
    return IntStream.range(0, plan.estimators().size())
        .filter(estimator -> estimates(estimator, parameter))
        .mapToObj(estimator -> accuracy(plan, estimator, parameter));
  }
}
