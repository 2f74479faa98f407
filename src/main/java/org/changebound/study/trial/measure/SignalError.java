package org.changebound.study.trial.measure;

import java.util.Arrays;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.user.EstimatorException;
import org.jspecify.annotations.Nullable;

/**
 * The mean over samples of (fitted rate - true rate)^2. Without rates, each segment's mean count is
 * the fit.
 */
final class SignalError implements SeriesMeasure {
  /** A rate for each segment, or for each sample if there are no changes to go by. */
  private record Steps(double[] rates, int @Nullable [] changes, int length) {
    int end(int segment) {
      if (changes == null) {
        return segment + 1;
      }
      return segment < changes.length ? changes[segment] : length;
    }
  }

  @Override
  public String name() {
    return "signal-mse";
  }

  @Override
  public String title() {
    return "Signal MSE (counts²)";
  }

  @Override
  public Unit unit() {
    return Unit.SQUARED_RATE;
  }

  @Override
  public double value(Comparison trial) {
    int length = trial.trial().counts().length;
    Steps truth = truth(trial, length);
    Steps fit = fit(trial, length);
    double sum = 0;
    for (int t = 0, i = 0, j = 0; t < length; ) {
      int end = Math.min(fit.end(i), truth.end(j));
      double error = fit.rates[i] - truth.rates[j];
      // Added sample by sample, so that both forms of a signal give the same digits.
      for (; t < end; t++) {
        sum += error * error;
      }
      i += fit.end(i) == end ? 1 : 0;
      j += truth.end(j) == end ? 1 : 0;
    }
    return sum / length;
  }

  private static Steps truth(Comparison trial, int length) {
    double[] signal = trial.trial().signal();
    if (signal != null) {
      return new Steps(signal, null, length);
    }
    if (Double.isNaN(trial.trial().truth()[0])) {
      throw new EstimatorException(
          EstimatorException.Kind.UNUSABLE,
          "the generator",
          trial.number(),
          "gave no \"rates\"",
          "signal-mse needs them. Give one for each sample, or drop that measure",
          null);
    }
    return new Steps(trial.trial().truth(), ends(trial.truePlaces(), length), length);
  }

  private static Steps fit(Comparison trial, int length) {
    double[] signal = trial.estimate().signal();
    if (signal != null) {
      return new Steps(signal, null, length);
    }
    int[] ends = ends(trial.reportedPlaces(), length);
    double[] rates = trial.estimate().parameters();
    boolean given = true;
    for (double rate : rates) {
      given &= !Double.isNaN(rate);
    }
    return new Steps(
        given ? rates : Estimate.withMeanRates(ends, trial.trial().counts()).parameters(),
        ends,
        length);
  }

  /** A place between two samples, such as a posterior mean, goes to the nearer. */
  private static int[] ends(double[] places, int length) {
    int[] ends = new int[places.length];
    Arrays.setAll(ends, k -> (int) Math.max(0, Math.min(length, Math.round(places[k]))));
    return ends;
  }
}
