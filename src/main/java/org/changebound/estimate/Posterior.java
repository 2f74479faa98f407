package org.changebound.estimate;

/** The exact answers for one series, in arrays that the next series reuses. */
public interface Posterior {
  /** The joint mode of rates and changes. Ties go to the earliest changes. */
  double[] map();

  double[] posteriorMean();

  /** Computed when it is asked for. */
  double[][] posteriorCovariance();
}
