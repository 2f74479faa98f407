package org.changebound.segment.summary;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.GammaPrior;
import org.changebound.numeric.GammaFunctions;
import org.changebound.segment.series.Observations;

/** The marginal likelihood and the rate's posterior for any run of rows (start, end]. */
final class SegmentEvidence {
  private static final int MAX_TABLE = 1 << 22;

  private final double alpha;
  private final double beta;
  private final double weight;
  private final long[] counts;
  private final double[] exposures;
  private final double[] logGamma;
  // Empty unless every exposure is a whole number.
  private final double[] logExposure;
  private final double logPriorConstant;

  /** Tables pay only if every pair of rows is to be weighed. */
  SegmentEvidence(Observations data, SegmentPrior prior, boolean allPairs) {
    alpha = prior.alpha();
    beta = prior.beta();
    weight = 1 / prior.dispersion();
    int rows = data.rows();
    counts = new long[rows + 1];
    exposures = new double[rows + 1];
    for (int row = 0; row < rows; row++) {
      counts[row + 1] = counts[row] + data.counts()[row];
      exposures[row + 1] = exposures[row] + data.exposure()[row];
    }
    long worthwhile = allPairs ? Math.min(MAX_TABLE, (long) rows * rows / 4) : 0;
    logGamma = new double[(int) Math.min(counts[rows] + 1, worthwhile)];
    Arrays.setAll(logGamma, n -> GammaFunctions.logGamma(alpha + weight * n));
    boolean whole =
        exposures[rows] < (double) worthwhile
            && Arrays.stream(data.exposure()).allMatch(e -> e == Math.rint(e));
    logExposure = new double[whole ? (int) exposures[rows] + 1 : 0];
    Arrays.setAll(logExposure, e -> FastMath.log(beta + weight * e));
    logPriorConstant = new GammaPrior(alpha, beta).logNormaliser();
  }

  int rows() {
    return counts.length - 1;
  }

  double totalCount() {
    return weight * (double) counts[rows()];
  }

  double shape(int start, int end) {
    return alpha + weight * (double) (counts[end] - counts[start]);
  }

  double inverseScale(int start, int end) {
    return beta + weight * (exposures[end] - exposures[start]);
  }

  double meanRate(int start, int end) {
    return shape(start, end) / inverseScale(start, end);
  }

  /** The log of the Gamma-Poisson marginal likelihood, from tables. */
  double logMass(int start, int end) {
    long count = counts[end] - counts[start];
    double shape = shape(start, end);
    double log =
        logExposure.length > 0
            ? logExposure[(int) (exposures[end] - exposures[start])]
            : FastMath.log(inverseScale(start, end));
    return logPriorConstant
        + (count < logGamma.length ? logGamma[(int) count] : GammaFunctions.logGamma(shape))
        - shape * log;
  }
}
