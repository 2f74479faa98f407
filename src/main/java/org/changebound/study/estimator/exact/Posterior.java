package org.changebound.study.estimator.exact;

/** The exact answers for one series, in arrays that the next series reuses. */
public interface Posterior {
  /** The joint mode of rates and changes. Ties go to the earliest changes. */
  double[] map();

  double[] posteriorMean();

  /** Computed when it is first asked for. */
  double[][] posteriorCovariance();

  /**
   * The part of each posterior variance that is due to the unknown places: all of a change's, and
   * for a rate the variance of its mean given the changes. It costs far less than the covariance.
   */
  double[] placementVariance();
}
