package org.changebound.segment.fit;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.series.Observations;

/**
 * What neighbouring rows tell of the noise before any change is sought. Changes spoil only the few
 * pairs of rows that they part.
 *
 * @param noise without any negative binomial's size, which is fitted together with the changes
 */
public record LocalDispersion(Kind kind, Noise noise) {
  public enum Kind {
    /** Poisson or overdispersed; the fit decides which. */
    OPEN,
    /** Event times that look like those of a Poisson process. */
    POISSON,
    /** As the user said. */
    GIVEN,
    /** Less than Poisson: binomial, or with a dispersion under 1. */
    STEADY,
    /** Rows that share their counts, as in a rolling window. */
    OVERLAPPING,
    /** Events that come in clusters. */
    CLUSTERED
  }

  // In standard errors; a Poisson series passes it about once in 30,000.
  private static final double CLEAR = 4;
  // A variance-to-mean ratio between this and 1 is treated as Poisson.
  private static final double STEADY_UNDER = 0.7;
  // Rounding to whole counts leaves about this much, even of a rate that never varies.
  private static final double LEAST_DISPERSION = 0.02;
  // A step's term is cut to this, which a Poisson pair passes once in 100,000.
  private static final double LARGEST_TERM = 20;
  // In a rolling window, rows two apart differ twice as much as neighbours; in counts, as much.
  private static final double OVERLAP_RATIO = 1.35;
  // 0/1 counts are taken as binomial if Poisson ones would have had this many rows of 2 or more.
  private static final double MISSED_PAIRS = 9;

  static LocalDispersion given(double dispersion) {
    return new LocalDispersion(Kind.GIVEN, new Noise.Poisson(dispersion));
  }

  /**
   * Of counts in bins.
   *
   * @param factor of every count
   * @param mayBeOutcomes whether the exposure could be trials, having no cycle in it
   */
  static LocalDispersion ofRows(Observations data, double factor, boolean mayBeOutcomes) {
    var open = new LocalDispersion(Kind.OPEN, new Noise.Poisson(factor));
    boolean outcomes = mayBeOutcomes && factor == 1;
    if (outcomes && areZeroOrOne(data)) {
      return new LocalDispersion(Kind.STEADY, new Noise.Binomial(1));
    }
    var pairs = new NeighbourPairs(data, 1);
    double scatter = meanTerm(pairs, factor);
    // For the logarithm, whose spread does not depend on how small the scatter is.
    double error = Math.sqrt(3.0 / pairs.size());
    // Where hardly any neighbours differ, the counts are synthetic, and their noise is unknown.
    if (!(scatter < STEADY_UNDER && -FastMath.log(scatter) > CLEAR * error)
        || pairs.terms().filter(term -> term > 1e-9).count() * 8 < pairs.size()) {
      return open;
    }
    if (meanTerm(new NeighbourPairs(data, 2), factor) > OVERLAP_RATIO * scatter) {
      return new LocalDispersion(Kind.OVERLAPPING, open.noise);
    }
    double ceiling = outcomes ? ceiling(data) : Double.NaN;
    double ofBinomial = 1 - data.meanRate() / ceiling;
    return new LocalDispersion(
        Kind.STEADY,
        Math.abs(FastMath.log(scatter / ofBinomial)) < Math.max(0.3, 2 * error)
            ? new Noise.Binomial(ceiling)
            : new Noise.Poisson(factor * Math.max(LEAST_DISPERSION, scatter)));
  }

  /** Whether a negative binomial's size is fitted on top. */
  boolean fitsSize() {
    return kind == Kind.OPEN || kind == Kind.OVERLAPPING;
  }

  /** The mean of the terms, which is the variance over the mean. */
  public static double meanTerm(NeighbourPairs pairs, double factor) {
    return pairs.terms().map(term -> Math.min(term / factor, LARGEST_TERM)).average().orElse(1);
  }

  /** The least whole rate that no row passes; NaN unless every exposure is whole. */
  private static double ceiling(Observations data) {
    double highest = 1;
    for (int row = 0; row < data.rows(); row++) {
      double exposure = data.exposure()[row];
      if (exposure != Math.rint(exposure)) {
        return Double.NaN;
      }
      highest = exposure > 0 ? Math.max(highest, (double) data.counts()[row] / exposure) : highest;
    }
    return Math.ceil(highest);
  }

  private static boolean areZeroOrOne(Observations data) {
    if (Arrays.stream(data.counts()).anyMatch(count -> count > 1)
        || Arrays.stream(data.exposure()).anyMatch(exposure -> exposure != 0 && exposure != 1)) {
      return false;
    }
    double rate = (double) data.totalCount() / data.totalExposure();
    double twoOrMore = 1 - (1 + rate) * FastMath.exp(-rate);
    return rate < 1 && twoOrMore * data.totalExposure() > MISSED_PAIRS;
  }
}
