package org.changebound.study.trial.measure;

import java.util.Arrays;
import java.util.Objects;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.user.EstimatorException;

/**
 * The mean over samples of (fitted rate - true rate)^2. Without rates, each segment's mean count is
 * the fit.
 */
final class SignalError implements SeriesMeasure {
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
    int[] counts = trial.trial().counts();
    double[] truth = trial.trial().signal();
    if (truth == null) {
      if (Double.isNaN(trial.trial().truth()[0])) {
        throw new EstimatorException(
            EstimatorException.Kind.UNUSABLE,
            "the generator",
            trial.number(),
            "gave no \"rates\"",
            "signal-mse needs them. Give one for each sample, or drop that measure",
            null);
      }
      truth =
          perSample(trial.trial().truth(), ends(trial.truePlaces(), counts.length), counts.length);
    }
    double[] fit =
        Objects.requireNonNullElseGet(trial.estimate().signal(), () -> stepFit(trial, counts));
    double sum = 0;
    for (int t = 0; t < counts.length; t++) {
      sum += (fit[t] - truth[t]) * (fit[t] - truth[t]);
    }
    return sum / counts.length;
  }

  private static double[] stepFit(Comparison trial, int[] counts) {
    int[] ends = ends(trial.reportedPlaces(), counts.length);
    double[] rates = trial.estimate().parameters();
    boolean given = true;
    for (double rate : rates) {
      given &= !Double.isNaN(rate);
    }
    return perSample(
        given ? rates : Estimate.withMeanRates(ends, counts).parameters(), ends, counts.length);
  }

  /** A place between two samples, such as a posterior mean, goes to the nearer. */
  private static int[] ends(double[] places, int length) {
    int[] ends = new int[places.length];
    Arrays.setAll(ends, k -> (int) Math.max(0, Math.min(length, Math.round(places[k]))));
    return ends;
  }

  private static double[] perSample(double[] rates, int[] ends, int length) {
    double[] signal = new double[length];
    for (int k = 0; k <= ends.length; k++) {
      Arrays.fill(signal, k == 0 ? 0 : ends[k - 1], k < ends.length ? ends[k] : length, rates[k]);
    }
    return signal;
  }
}
