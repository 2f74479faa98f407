package org.changebound.segment.summary;

import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.PlacePosterior;

/** The rate of a run of rows, as their count over their exposure. */
record SegmentRates(RunningTotals totals, Noise noise) {

  /** The rows (start, end], with the variance that their ends' places add to the rate. */
  FittedChanges.Segment segment(int start, int end, double placeVariance) {
    return of(start, end, totals.count(start, end), totals.exposure(start, end), placeVariance);
  }

  /** Two segments taken as one. */
  FittedChanges.Segment pooled(int start, int end, int otherStart, int otherEnd) {
    return of(
        start,
        otherEnd,
        totals.count(start, end) + totals.count(otherStart, otherEnd),
        totals.exposure(start, end) + totals.exposure(otherStart, otherEnd),
        0);
  }

  /**
   * The variance of a segment's rate that the uncertain place of the change at one end causes.
   * Places that would remove most of the segment are left out.
   *
   * @param fixed the segment's other end
   */
  double placeVariance(int fixed, int moving, PlacePosterior places) {
    double own = totals.rate(Math.min(fixed, moving), Math.max(fixed, moving));
    double half = Math.abs(totals.exposure(fixed, moving)) / 2;
    return places.mean(
        place -> {
          double shift = totals.rate(Math.min(fixed, place), Math.max(fixed, place)) - own;
          return Math.abs(totals.exposure(fixed, place)) < half ? 0 : shift * shift;
        });
  }

  /**
   * One rate over another. The interval joins the two rates' own on the log scale, by the method of
   * variance estimates recovery (Zou and Donner, 2008).
   */
  static RateRatio ratio(FittedChanges.Segment over, FittedChanges.Segment under) {
    double value = over.rate() / under.rate();
    if (over.rate() == 0 || under.rate() == 0) {
      return new RateRatio(
          value,
          over.low() / under.high(),
          over.rate() == 0 ? over.high() / under.rate() : Double.POSITIVE_INFINITY);
    }
    double down =
        FastMath.hypot(
            FastMath.log(over.rate() / over.low()), FastMath.log(under.high() / under.rate()));
    double up =
        FastMath.hypot(
            FastMath.log(over.high() / over.rate()), FastMath.log(under.rate() / under.low()));
    return new RateRatio(value, value * FastMath.exp(-down), value * FastMath.exp(up));
  }

  /** Jeffreys' interval, widened for overdispersion and for the uncertain ends. */
  private FittedChanges.Segment of(
      int start, int end, double count, double exposure, double placeVariance) {
    if (exposure == 0) {
      return new FittedChanges.Segment(start + 1, end, Double.NaN, Double.NaN, Double.NaN);
    }
    double rate = count / exposure;
    // For binomial counts near their ceiling, the interval is computed on the few failures.
    boolean byFailures = 2 * rate > noise.ceiling();
    double rare = byFailures ? Math.max(0, noise.ceiling() * exposure - count) : count;
    double excess =
        noise.excessAt(rare / exposure) + placeVariance * exposure * exposure / (rare + 0.5);
    double shape = rare / excess + 0.5;
    double low =
        Math.min(rare, GammaFunctions.quantile(shape, ChangeLocation.TAIL) * excess) / exposure;
    double high = GammaFunctions.quantile(shape, 1 - ChangeLocation.TAIL) * excess / exposure;
    double ceiling = noise.ceiling();
    return byFailures
        ? new FittedChanges.Segment(
            start + 1, end, rate, Math.max(0, ceiling - high), ceiling - low)
        : new FittedChanges.Segment(start + 1, end, rate, low, Math.min(ceiling, high));
  }
}
