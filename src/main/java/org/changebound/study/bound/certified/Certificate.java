package org.changebound.study.bound.certified;

/**
 * What the simulation says of one parameter's least mean square error.
 *
 * @param floor too high with a chance of at most {@link #DELTA}
 * @param estimate the plain one, which is no floor
 * @param fewErrors whether too few trials carry the estimate for it, or its error, to be trusted
 * @param tight whether the floor is within 1% of the estimate, in RMSE
 */
public record Certificate(
    double floor, double estimate, double standardError, boolean fewErrors, boolean tight) {
  public static final double DELTA = 1e-9;
  static final double TIGHT_GAP = 0.01;

  /** False if no error was seen: the estimate of 0 then says nothing, and has no standard error. */
  public boolean hasSeenErrors() {
    return estimate > 0 || !fewErrors;
  }

  /** The estimate's RMSE over the floor's, less 1; infinite without a floor. */
  public double gap() {
    return floor == 0 ? Double.POSITIVE_INFINITY : Math.sqrt(estimate / floor) - 1;
  }
}
