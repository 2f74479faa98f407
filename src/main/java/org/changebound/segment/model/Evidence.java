package org.changebound.segment.model;

/**
 * All that a search for flat segments knows of the model: how well one rate explains the rows
 * (start, end]. Each mass may leave out a factor that is the same for every segmentation.
 */
public interface Evidence {
  /** The counts and their exposure, to tell where a change is worth weighing. */
  RunningTotals totals();

  /**
   * The logarithm of the rows' marginal likelihood.
   *
   * @param burstOdds a further prior weight, on a rate from the prior's widest part
   */
  double logMass(int start, int end, double burstOdds);

  default double logMass(int start, int end) {
    return logMass(start, end, 0);
  }

  default int rows() {
    return totals().rows();
  }
}
