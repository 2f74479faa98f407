package org.changebound.study.trial.measure;

import java.util.Arrays;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.trial.scenario.Trial;

/**
 * One estimate beside the truth of its trial.
 *
 * @param truePlaces rising
 * @param reportedPlaces rising, whatever their order in the estimate
 * @param margin how far from a true change a reported one still counts as finding it, in samples
 */
public record Comparison(
    long number,
    Trial trial,
    Estimate estimate,
    double[] truePlaces,
    double[] reportedPlaces,
    int margin) {

  public static Comparison of(long number, Trial trial, Estimate estimate, int margin) {
    double[] reported = places(estimate.parameters());
    Arrays.sort(reported);
    return new Comparison(number, trial, estimate, places(trial.truth()), reported, margin);
  }

  /** The reported number of changes less the true one, M - K. */
  public int surplus() {
    return reportedPlaces.length - truePlaces.length;
  }

  /** False if the estimator leaves some changes out, as one beside a model may. */
  public boolean hasAllPlaces() {
    return reportedPlaces.length == 0 || !Double.isNaN(reportedPlaces[reportedPlaces.length - 1]);
  }

  /**
   * The reported change less the true one of the same index; NaN unless their numbers are equal.
   */
  public double error(int change) {
    return surplus() == 0
        ? estimate.parameters()[truePlaces.length + 1 + change] - truePlaces[change]
        : Double.NaN;
  }

  /** From a place to the nearest of some rising ones; infinite if there are none. */
  public static double distance(double place, double[] others) {
    int found = Arrays.binarySearch(others, place);
    int next = found < 0 ? -found - 1 : found;
    return Math.min(
        next < others.length ? others[next] - place : Double.POSITIVE_INFINITY,
        next > 0 ? place - others[next - 1] : Double.POSITIVE_INFINITY);
  }

  private static double[] places(double[] parameters) {
    return Arrays.copyOfRange(parameters, parameters.length / 2 + 1, parameters.length);
  }
}
