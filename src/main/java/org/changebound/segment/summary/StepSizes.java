package org.changebound.segment.summary;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.laplace.LaplaceFit;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.StepScan;

/** How the levels of a fit's segments compare, which are counted from 0. */
record StepSizes(LaplaceFit fit, StepScan scan) {
  /** The logarithm of a later segment's level over an earlier one's. */
  Jumps.Estimate logRatio(int earlier, int later) {
    return scan.sumOfJumps(
        earlier + 1, DoubleStream.generate(() -> 1).limit(later - earlier).toArray());
  }

  RateRatio across(int earlier, int later) {
    return RateRatio.ofJump(fit, logRatio(earlier, later), fit.edge(earlier + 1));
  }

  /** The mean rate of the segments first to last, over that of the one before and the one after. */
  RateRatio within(int first, int last, RunningTotals totals) {
    // Each segment's part of the episode's count, in units of what the level before would give.
    double[] parts = new double[last - first + 2];
    int[] edges = fit.lastRows();
    double exposure = totals.exposure(edges[first - 1], edges[last]);
    for (int k = first; k <= last; k++) {
      parts[k - first] =
          totals.exposure(edges[k - 1], edges[k])
              / exposure
              * FastMath.exp(logRatio(first - 1, k).mean());
    }
    double total = Arrays.stream(parts).sum();
    // A jump raises all later parts, and half of the course, which is midway between the two sides.
    double[] weights = new double[parts.length];
    Arrays.setAll(weights, i -> Arrays.stream(parts, i, parts.length).sum() / total - 0.5);
    double log = FastMath.log(total) - logRatio(first - 1, last + 1).mean() / 2;
    return RateRatio.ofJump(
        fit, new Jumps.Estimate(log, scan.sumOfJumps(first, weights).variance()), fit.edge(first));
  }
}
