package org.changebound.segment.summary;

import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The assumptions behind a segmentation.
 *
 * @param tau the longest step of the paper's random walk; null for changes placed uniformly
 * @param dispersion the counts' variance over their mean; each row counts for that much less
 */
public record SegmentPrior(double alpha, double beta, @Nullable Integer tau, double dispersion) {

  /** The logarithm of the prior probability of one placement of some changes. */
  double logPlacement(int rows, int changes) {
    return tau == null
        ? -CombinatoricsUtils.binomialCoefficientLog(rows - 1, changes)
        : -changes * FastMath.log(tau);
  }
}
