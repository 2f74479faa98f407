package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.changebound.base.RunException;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.Sums;

/** The error sums of each of a study's estimators over the same trials. */
public record Tally(long trials, List<Sums> sums) {

  public static Tally empty(int estimators, int dimension) {
    return new Tally(0, Stream.generate(() -> Sums.empty(dimension)).limit(estimators).toList());
  }

  public Tally plus(Tally other) {
    List<Sums> merged = new ArrayList<>();
    for (int estimator = 0; estimator < sums.size(); estimator++) {
      if (trials > 0
          && other.trials > 0
          && !sums.get(estimator).estimatesTheSameAs(other.sums.get(estimator))) {
        throw new RunException(
            "an estimator gave null for a parameter on some trials and not on others. Estimate it on every trial or on none");
      }
      merged.add(sums.get(estimator).plus(other.sums.get(estimator)));
    }
    return new Tally(trials + other.trials, merged);
  }

  /** The estimated mean of e e^T. */
  public double[][] errorMatrix(int estimator) {
    Sums errors = sums.get(estimator);
    double[][] matrix = new double[errors.squares().length][errors.squares().length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] = errors.product(i, j) / (double) trials;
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
    return Accuracy.of(plan, parameter, trials, errors.product(i, i), errors.squares()[i]);
  }

  /** About the trials that a precision takes in all; NaN while an interval cannot be trusted. */
  public double trialsFor(TrialPlan plan, double precision) {
    double widest = 0;
    for (int estimator = 0; estimator < sums.size(); estimator++) {
      for (Parameter parameter : Parameter.all(plan.model())) {
        Accuracy accuracy = accuracy(plan, estimator, parameter);
        if (estimates(estimator, parameter) && accuracy.fewErrors()) {
          return Double.NaN;
        }
        if (estimates(estimator, parameter) && accuracy.mse() > 0) {
          widest = Math.max(widest, (accuracy.high() - accuracy.low()) / 2 / accuracy.rmse());
        }
      }
    }
    return (double) trials * (widest / precision) * (widest / precision);
  }

  /** Whether some interval lies clearly under its parameter's floor. */
  public boolean liesUnder(TrialPlan plan, double[] floors) {
    for (int estimator = 0; estimator < sums.size() && trials > 0; estimator++) {
      for (Parameter parameter : Parameter.all(plan.model())) {
        if (estimates(estimator, parameter)
            && accuracy(plan, estimator, parameter).liesUnder(floors[parameter.index()])) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether every interval can be trusted and has at most the given relative half-width. */
  public boolean isPrecise(TrialPlan plan, double precision) {
    for (int estimator = 0; estimator < sums.size(); estimator++) {
      for (Parameter parameter : Parameter.all(plan.model())) {
        Accuracy accuracy = accuracy(plan, estimator, parameter);
        if (estimates(estimator, parameter)
            && (accuracy.fewErrors()
                || accuracy.high() - accuracy.low() > 2 * precision * accuracy.rmse())) {
          return false;
        }
      }
    }
    return true;
  }
}
