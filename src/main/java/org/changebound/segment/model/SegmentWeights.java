package org.changebound.segment.model;

import org.apache.commons.math3.util.FastMath;

/**
 * A product partition model (Barry and Hartigan, 1992): a segmentation's weight is the product of
 * its segments' weights, and of the hazard for each change.
 *
 * <p>A short segment between two changes has a further chance of ending, as bursts do, with a rate
 * from the prior's widest part. That chance is added to the hazard. Multiplied with it, short
 * segments would breed each other.
 */
public final class SegmentWeights {
  private final Evidence evidence;
  private final ChangePrior prior;
  private final double logHazard;
  private final double[] burstOdds = new double[ChangePrior.LONGEST_BURST + 1];

  /** The weights for a change beside so many others. */
  public SegmentWeights(Evidence evidence, ChangePrior prior, int others) {
    this.evidence = evidence;
    this.prior = prior;
    logHazard = prior.logHazard(others);
    for (int length = 1; length < burstOdds.length; length++) {
      burstOdds[length] = prior.burstChance(length) / FastMath.exp(logHazard);
    }
  }

  public ChangePrior prior() {
    return prior;
  }

  public Evidence evidence() {
    return evidence;
  }

  /** The prior odds of each change, as these weights take them. */
  public double logHazard() {
    return logHazard;
  }

  public int rows() {
    return evidence.rows();
  }

  public double log(int start, int end) {
    boolean burst = end - start < burstOdds.length && start > 0 && end < rows();
    return evidence.logMass(start, end, burst ? burstOdds[end - start] : 0);
  }
}
