package org.changebound.study.estimator.exact;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.IntConversions;
import org.changebound.numeric.RunningMax;
import org.changebound.numeric.Stirling;
import org.changebound.numeric.Ties;

/**
 * The tuned case: one change, and moderate counts. It weighs every place of the change, and then
 * makes one pass over the likely ones. With n of the N counts up to place t, its weight is
 *
 * <pre>
 * ln Gamma(n + alpha1) - (n + alpha1) ln(beta + t)
 *   + ln Gamma(N - n + alpha2) - (N - n + alpha2) ln(beta + T - t)
 * </pre>
 */
final class OneChangeSolver implements ExactSolver {
  // Larger totals go to the general solver. This one keeps every weight within an int.
  private static final int MAX_TOTAL = 1 << 19;
  // A place this far under the best adds under 1e-13 to any sum. Nor can it be the
  // MAP: up to MAX_TOTAL, and with alpha >= 1, score less weight varies by under 28 along a series.
  private static final double NEGLIGIBLE = 30;
  // Adding this leaves a double's nearest integer in its low bits.
  private static final double ROUNDER = 0x1.8p52;

  private final ChainSolver general;

  private final int length;
  private final int tau;
  private final double alphaBefore;
  private final double alphaAfter;
  private final SegmentTerms before;
  private final SegmentTerms after;
  private final double depth;
  private final double[] logExposure;
  // By place: what multiplies n, what multiplies N, the rest, and the MAP's own part.
  private final double[] perCountBefore;
  private final double[] perCount;
  private final double[] constant;
  private final double[] logExposures;
  private final double[] inverseBefore;
  private final double[] inverseAfter;

  private final int[] sums;
  private final double[] weights;
  // By place, from the first likely one to the last: its score, and the exp of its weight on a
  // common scale. That is 0 for a negligible place between them.
  private final double[] scores;
  private final double[] masses;
  private final double[][] covariance = new double[3][3];
  private final double[] variance = new double[3];
  // Of the last series: its first likely place, and one past its last, or 0 for the general solver.
  private int first;
  private int end;
  private double totalMass;
  private boolean hasCovariance;

  /** With an alpha under 1 and high counts, stored runs have the last digits of another solver. */
  static boolean suits(Model model) {
    return model.changes() == 1
        && (Collections.min(model.alpha()) >= 1
            || SegmentTables.highTotal(model) < MAX_TOTAL / 4.0);
  }

  OneChangeSolver(Model model, SegmentTables segments, ChainSolver general) {
    this.general = general;
    length = model.length();
    tau = model.tau();
    alphaBefore = model.alpha().get(0);
    alphaAfter = model.alpha().get(1);
    before = segments.terms[0];
    after = segments.terms[1];
    logExposure = segments.logExposure;
    depth = NEGLIGIBLE + emptyExcess(before) + emptyExcess(after);
    perCount = byPlace(t -> logExposure[length - t]);
    perCountBefore = byPlace(t -> logExposure[t] - perCount[t]);
    constant = byPlace(t -> alphaBefore * logExposure[t] + alphaAfter * perCount[t]);
    logExposures = byPlace(t -> logExposure[t] + perCount[t]);
    inverseBefore = segments.inverseExposure;
    inverseAfter = byPlace(t -> inverseBefore[length - t]);
    sums = new int[length + 1];
    weights = new double[tau + 1];
    scores = new double[tau + 1];
    masses = new double[tau + 1];
  }

  /** How much an empty segment with alpha under 1 can widen the gap of MAP score and weight. */
  private double emptyExcess(SegmentTerms terms) {
    return terms.hasNoPeak(0) ? terms.logGamma.at(0) + (1 - terms.alpha) * logExposure[length] : 0;
  }

  private double[] byPlace(IntToDoubleFunction value) {
    return IntStream.rangeClosed(0, tau).mapToDouble(value).toArray();
  }

  @Override
  public void solve(int[] counts) {
    long sum = 0;
    for (int t = 0; t < counts.length; t++) {
      sum += counts[t];
      sums[t + 1] = (int) sum;
    }
    end = 0;
    hasCovariance = false;
    if (sum >= MAX_TOTAL) {
      general.solve(counts);
      return;
    }
    int total = (int) sum;
    double ceiling = weighPlaces(total);
    findLikely(ceiling - depth);
    summarise(total, ceiling);
  }

  /** Returns a number just above every weight: an int's maximum needs no branch. */
  private double weighPlaces(int total) {
    double[] logGammaBefore = before.logGamma.upTo(total);
    double[] logGammaAfter = after.logGamma.upTo(total);
    if (total >= logGammaBefore.length || total >= logGammaAfter.length) {
      return weighPastTables(total, logGammaBefore, logGammaAfter);
    }
    double all = total;
    int top = Integer.MIN_VALUE;
    for (int t = 1; t <= tau; t++) {
      int n = sums[t];
      top = Math.max(top, weigh(t, logGammaBefore[n] + logGammaAfter[total - n], all));
    }
    return top + 0.5;
  }

  private double weighPastTables(int total, double[] logGammaBefore, double[] logGammaAfter) {
    int top = Integer.MIN_VALUE;
    for (int t = 1; t <= tau; t++) {
      double logGammas =
          logGamma(logGammaBefore, sums[t], alphaBefore)
              + logGamma(logGammaAfter, total - sums[t], alphaAfter);
      top = Math.max(top, weigh(t, logGammas, total));
    }
    return top + 0.5;
  }

  /** {@link CountTable#at} without its call, around which a loop would spill its registers. */
  private static double logGamma(double[] table, int count, double alpha) {
    return count < table.length
        ? table[count]
        : Stirling.logGamma(IntConversions.asDouble(count) + alpha);
  }

  /** Sets a place's weight, and returns the nearest integer. */
  private int weigh(int t, double logGammas, double total) {
    double weight =
        logGammas
            - IntConversions.asDouble(sums[t]) * perCountBefore[t]
            - (total * perCount[t] + constant[t]);
    weights[t] = weight;
    return (int) Double.doubleToRawLongBits(weight + ROUNDER);
  }

  /** Finds the first and the last place that weigh more than this. */
  private void findLikely(double least) {
    int from = 1;
    while (weights[from] <= least) {
      from++;
    }
    int to = tau;
    while (weights[to] <= least) {
      to--;
    }
    first = from;
    end = to + 1;
  }

  /** One loop does it all, since leaving a short loop of unknown length costs a misprediction. */
  private void summarise(int total, double top) {
    double[] excessBefore = before.excess.upTo(total);
    double[] excessAfter = after.excess.upTo(total);
    // Past the tables the loop's scores are not used, and any entry will do.
    int indexMask = total < excessBefore.length ? -1 : 0;
    double shapeAfter = total + alphaAfter;
    double least = top - depth;
    double mass = 0;
    double rateBefore = 0;
    double rateAfter = 0;
    // Measured from a likely place, so that a certain change comes out as a whole number.
    double moment = 0;
    double offset = 0;
    long topScore = RunningMax.NONE;
    for (int t = first; t < end; t++) {
      int n = sums[t];
      double score =
          weights[t]
              + excessBefore[n & indexMask]
              + excessAfter[(total - n) & indexMask]
              + logExposures[t];
      scores[t] = score;
      topScore = RunningMax.with(topScore, score);
      double weight = weights[t] > least ? Exponentials.ofMinus(top - weights[t]) : 0;
      double count = IntConversions.asDouble(n);
      masses[t] = weight;
      mass += weight;
      moment += weight * offset++;
      rateBefore += weight * (count + alphaBefore) * inverseBefore[t];
      rateAfter += weight * (shapeAfter - count) * inverseAfter[t];
    }
    totalMass = mass;
    double[] mean = posteriorMean();
    mean[0] = rateBefore / mass;
    mean[1] = rateAfter / mass;
    mean[2] = first + moment / mass;
    boolean scored =
        indexMask != 0 && !before.hasNoPeak(sums[first]) && !after.hasNoPeak(total - sums[end - 1]);
    setMap(total, RunningMax.of(scored ? topScore : scoreInFull(total)));
  }

  /** Also past the tables, and for an empty segment without a peak, whose score is 0. */
  private long scoreInFull(int total) {
    long top = RunningMax.NONE;
    for (int t = first; t < end; t++) {
      int n = sums[t];
      scores[t] = weights[t] + before.excess.at(n) + after.excess.at(total - n) + logExposures[t];
      scores[t] += before.hasNoPeak(n) ? (alphaBefore - 1) * logExposure[t] : 0;
      scores[t] += after.hasNoPeak(total - n) ? (alphaAfter - 1) * perCount[t] : 0;
      top = RunningMax.with(top, scores[t]);
    }
    return top;
  }

  private void setMap(int total, double topScore) {
    double tied = Ties.threshold(topScore, total + alphaBefore + alphaAfter);
    int best = first;
    while (scores[best] < tied) {
      best++;
    }
    double[] map = map();
    map[0] = Math.max(sums[best] + alphaBefore - 1, 0) * inverseBefore[best];
    map[1] = Math.max(total - sums[best] + alphaAfter - 1, 0) * inverseAfter[best];
    map[2] = best;
  }

  @Override
  public double[] map() {
    return general.map();
  }

  @Override
  public double[] posteriorMean() {
    return general.posteriorMean();
  }

  @Override
  public double[][] posteriorCovariance() {
    if (end == 0) {
      return general.posteriorCovariance();
    }
    if (!hasCovariance) {
      computeCovariance();
      hasCovariance = true;
    }
    return covariance;
  }

  /** The six sums are local, so that they stay in registers. */
  private void computeCovariance() {
    double[] mean = posteriorMean();
    double meanBefore = mean[0];
    double meanAfter = mean[1];
    double meanPlace = mean[2];
    double total = sums[length];
    double s00 = 0, s10 = 0, s11 = 0, s20 = 0, s21 = 0, s22 = 0;
    for (int t = first; t < end; t++) {
      double weight = masses[t];
      double rateBefore = rateBefore(t);
      double rateAfter = rateAfter(t, total);
      double earlier = rateBefore - meanBefore;
      double later = rateAfter - meanAfter;
      double change = IntConversions.asDouble(t) - meanPlace;
      s00 += weight * (earlier * earlier + rateBefore * inverseBefore[t]);
      s10 += weight * later * earlier;
      s11 += weight * (later * later + rateAfter * inverseAfter[t]);
      s20 += weight * change * earlier;
      s21 += weight * change * later;
      s22 += weight * change * change;
    }
    covariance[0][0] = s00 / totalMass;
    covariance[1][1] = s11 / totalMass;
    covariance[2][2] = s22 / totalMass;
    covariance[0][1] = covariance[1][0] = s10 / totalMass;
    covariance[0][2] = covariance[2][0] = s20 / totalMass;
    covariance[1][2] = covariance[2][1] = s21 / totalMass;
  }

  @Override
  public double[] placementVariance() {
    if (end == 0) {
      return general.placementVariance();
    }
    double[] mean = posteriorMean();
    Arrays.fill(variance, 0);
    for (int t = first; t < end; t++) {
      double earlier = rateBefore(t) - mean[0];
      double later = rateAfter(t, sums[length]) - mean[1];
      variance[0] += masses[t] * earlier * earlier;
      variance[1] += masses[t] * later * later;
      variance[2] += masses[t] * (t - mean[2]) * (t - mean[2]);
    }
    for (int i = 0; i < variance.length; i++) {
      variance[i] /= totalMass;
    }
    return variance;
  }

  private double rateBefore(int t) {
    return (IntConversions.asDouble(sums[t]) + alphaBefore) * inverseBefore[t];
  }

  private double rateAfter(int t, double total) {
    return (total - IntConversions.asDouble(sums[t]) + alphaAfter) * inverseAfter[t];
  }
}
