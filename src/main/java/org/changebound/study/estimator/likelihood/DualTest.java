package org.changebound.study.estimator.likelihood;

/**
 * Whether a start of the last segment can still be best: whether there is a rate of that segment at
 * which it beats both an older and a newer start. That is the dual test with one constraint of
 * Runge, Truong and Querné (DUST, 2025), and it includes PELT's (Killick et al., 2012).
 *
 * @param before by place, the least cost of all that lies before it
 */
record DualTest(SegmentCosts costs, double[] before) {
  static final int NO_START = -1;

  /**
   * At the log rate x, a stretch with the mean count a costs m e^x - a (x + 1) a sample, for the
   * unit m of the rates. The start wins only if that is under the rise in cost from it to the newer
   * start, and not under the rise from the older start to it. So x lies on one side of a bound.
   */
  boolean canWin(int older, int start, int newer) {
    double cost = costs.cost(start, newer);
    double tolerance = costs.tolerance(before[start] + cost);
    double rise = before[newer] - before[start] - tolerance / 2;
    if (rise <= cost || older == NO_START) {
      return rise > cost;
    }
    // The gaps in the mean count and in the rise, each times both lengths.
    double count = (double) costs.count(start, newer);
    double length = newer - start;
    double olderLength = start - older;
    double meanGap = count * olderLength - (double) costs.count(older, start) * length;
    double riseGap = (before[start] - before[older] - tolerance) * length - rise * olderLength;
    if (meanGap == 0 || count == 0) {
      return meanGap != 0 || riseGap < 0;
    }
    // At d from its best log rate, a segment costs e^d - 1 - d more for each count.
    double d = riseGap / meanGap - 1 - costs.logRate(start, newer);
    return d * meanGap <= 0
        || count * Math.max(d * d * (0.5 + d * (1.0 / 6)), -1 - d) < rise - cost;
  }
}
