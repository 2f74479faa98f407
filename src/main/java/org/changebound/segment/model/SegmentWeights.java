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
  // The prior odds of each further change. They set the false alarms on flat series, at about 1%.
  private static final double ODDS = 0.42;
  private static final double ONE_ROW_CHANCE = 0.06;
  // Past about this many changes the hazard levels off, so that a series has under one false change
  // however many true ones it has.
  private static final double SATURATION = 22;
  private static final int LONGEST_BURST = 32;

  private final Evidence evidence;
  private final double logHazard;
  private final double[] burstOdds = new double[LONGEST_BURST + 1];

  /** The weights for a change beside so many others. */
  public SegmentWeights(Evidence evidence, int others) {
    this.evidence = evidence;
    logHazard = logHazard(others);
    for (int length = 1; length <= LONGEST_BURST; length++) {
      // In a short series every segment is short, and none is a burst.
      double chance =
          ONE_ROW_CHANCE / (length * Math.sqrt(length)) * Math.min(1, rows() / (60.0 * length));
      burstOdds[length] = chance / FastMath.exp(logHazard);
    }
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

  /** The prior odds of a change after one given row, when there are so many others. */
  public double logHazard(int others) {
    int known = Math.max(0, others);
    return FastMath.log(
        Math.min(0.25, ODDS * (known + 1) / (1 + known / SATURATION) / (rows() - 1)));
  }

  public double log(int start, int end) {
    boolean burst = end - start <= LONGEST_BURST && start > 0 && end < rows();
    return evidence.logMass(start, end, burst ? burstOdds[end - start] : 0);
  }
}
