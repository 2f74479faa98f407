package org.changebound.study.trial.measure;

import org.changebound.model.Model;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.trial.scenario.Trial;

/**
 * The error matrix e e^T that is compared with a model's bounds, for an estimate of the true number
 * of changes. Its values are the lower triangle row by row, and its squares are those of the
 * diagonal. They are NaN for a parameter that is not estimated.
 */
public final class SquaredError {
  private SquaredError() {}

  /** The sums over no trials. */
  public static Sums empty(Model model) {
    int dimension = model.dimension();
    return new Sums(new double[dimension * (dimension + 1) / 2], new double[dimension]);
  }

  /** Adds one trial's products times its weight, and the squares of the diagonal's, in place. */
  public static void add(Trial trial, double[] estimate, Averaging averaging, Sums sums) {
    if (averaging == Averaging.POSTERIOR) {
      addExpected(estimate, trial.posterior(), trial.weight(), sums.values(), sums.squares());
    } else {
      addDrawn(estimate, trial.truth(), trial.weight(), sums.values(), sums.squares());
    }
  }

  /** What one trial adds to an entry of the diagonal, before its weight. */
  public static double of(Trial trial, double[] estimate, Averaging averaging, int i) {
    if (averaging == Averaging.POSTERIOR) {
      double distance = estimate[i] - trial.posterior().posteriorMean()[i];
      return trial.posterior().posteriorCovariance()[i][i] + distance * distance;
    }
    return (estimate[i] - trial.truth()[i]) * (estimate[i] - trial.truth()[i]);
  }

  /** The sum of w e_i e_j. */
  public static double product(Sums sums, int i, int j) {
    return i >= j ? sums.values()[i * (i + 1) / 2 + j] : product(sums, j, i);
  }

  private static void addDrawn(
      double[] estimate, double[] truth, double weight, double[] products, double[] squares) {
    for (int i = 0, at = 0; i < squares.length; i++) {
      double weighted = weight * (estimate[i] - truth[i]);
      double product = 0;
      for (int j = 0; j <= i; j++) {
        product = weighted * (estimate[j] - truth[j]);
        products[at++] += product;
      }
      squares[i] += product * product;
    }
  }

  /** Adds what the errors are expected to be, given the series. */
  private static void addExpected(
      double[] estimate, Posterior posterior, double weight, double[] products, double[] squares) {
    double[] mean = posterior.posteriorMean();
    double[][] covariance = posterior.posteriorCovariance();
    for (int i = 0, at = 0; i < squares.length; i++) {
      double product = 0;
      for (int j = 0; j <= i; j++) {
        product = weight * (covariance[i][j] + (estimate[i] - mean[i]) * (estimate[j] - mean[j]));
        products[at++] += product;
      }
      squares[i] += product * product;
    }
  }
}
