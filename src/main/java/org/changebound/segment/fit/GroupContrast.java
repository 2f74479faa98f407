package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;

/**
 * How some groups of rows differ from what is expected of them. The run of rows in one slot is one
 * observation, so rows that wander together do not pass for a pattern. A run that is far from the
 * others of its group, as in a burst or beside a step, is left out.
 */
final class GroupContrast {
  // In robust standard deviations.
  private static final double FAR = 6;
  // Enough runs for the medians, for each group and in all.
  private static final int SAMPLE_PER_GROUP = 100;
  private static final int SAMPLE = 5000;
  // Counts that scatter far less than Poisson ones are made up, and their rounding is no pattern.
  private static final double LEAST_VARIANCE = 0.05;
  private static final double MOST_CORRELATION = 0.8;

  private final int groups;
  private final int[] groupOfRun;
  private final int[] firstRows;
  private final double[] counts;
  private final double[] expected;
  private final BitSet far = new BitSet();
  private ResidualScale spread = ResidualScale.POISSON;
  private int runs;

  /** What is expected of each row is without the groups' present factors. */
  GroupContrast(
      long[] countOfRow,
      double[] expectedOfRow,
      int[] groupOfRow,
      BitSet slotStarts,
      double[] factors) {
    groups = factors.length;
    int most = slotStarts.cardinality();
    groupOfRun = new int[most];
    firstRows = new int[most];
    counts = new double[most];
    expected = new double[most];
    boolean open = false;
    for (int row = 0; row < groupOfRow.length; row++) {
      open &= !slotStarts.get(row);
      if (expectedOfRow[row] > 0) {
        if (!open) {
          firstRows[runs] = row;
          groupOfRun[runs++] = groupOfRow[row];
          open = true;
        }
        counts[runs - 1] += (double) countOfRow[row];
        expected[runs - 1] += expectedOfRow[row];
      }
    }
    if (runs > 0) {
      markFar(factors);
    }
  }

  /** The rows of the runs that are far above what is expected, and so spoil a moving mean. */
  BitSet burstRows(int rows) {
    var bursts = new BitSet();
    far.stream()
        .filter(run -> counts[run] > 2 * expected[run])
        .forEach(run -> bursts.set(firstRows[run], run + 1 < runs ? firstRows[run + 1] : rows));
    return bursts;
  }

  /** Each group's count over what is expected; NaN for one without rows. */
  double[] ratios() {
    double[] seen = byGroup(counts);
    double[] due = byGroup(expected);
    return IntStream.range(0, groups)
        .mapToDouble(
            group -> due[group] > 0 ? (seen[group] + 0.5) / (due[group] + 0.5) : Double.NaN)
        .toArray();
  }

  /** Of each group, the Poisson deviance of one ratio for it and the group so many before. */
  double[] deviancesFromEarlier(int lag) {
    double[] seen = byGroup(counts);
    double[] due = byGroup(expected);
    double[] deviances = new double[groups];
    for (int group = lag; group < groups; group++) {
      double shared = (seen[group] + seen[group - lag]) / (due[group] + due[group - lag]);
      for (int each : new int[] {group, group - lag}) {
        deviances[group] +=
            seen[each] > 0 ? 2 * seen[each] * FastMath.log(seen[each] / due[each] / shared) : 0;
      }
    }
    return deviances;
  }

  private double[] byGroup(double[] ofRun) {
    double[] sums = new double[groups];
    for (int run = far.nextClearBit(0); run < runs; run = far.nextClearBit(run + 1)) {
      sums[groupOfRun[run]] += ofRun[run];
    }
    return sums;
  }

  /** The F ratio of the groups, and its chance if they do not differ. */
  record Anova(double ratio, double chance) {
    /** The James-Stein shrinkage factor, which keeps fine groups from fitting the noise. */
    double shrinkage() {
      return Math.max(0, 1 - 1 / ratio);
    }
  }

  /** Of the runs' Pearson residuals, each over its spread. */
  Anova anova() {
    double[] residuals = new double[runs];
    double[] means = new double[groups];
    int[] sizes = new int[groups];
    for (int run = far.nextClearBit(0); run < runs; run = far.nextClearBit(run + 1)) {
      residuals[run] = residual(run, 1) / spread.at(expected[run]);
      means[groupOfRun[run]] += residuals[run];
      sizes[groupOfRun[run]]++;
    }
    int used = runs - far.cardinality();
    double overall = Arrays.stream(means).sum() / used;
    Arrays.setAll(means, group -> means[group] / Math.max(1, sizes[group]));
    double between =
        IntStream.range(0, groups)
            .mapToDouble(
                group -> sizes[group] * (means[group] - overall) * (means[group] - overall))
            .sum();
    double within = 0;
    double products = 0;
    double last = 0;
    for (int run = far.nextClearBit(0); run < runs; run = far.nextClearBit(run + 1)) {
      double rest = residuals[run] - means[groupOfRun[run]];
      within += rest * rest;
      products += rest * last;
      last = rest;
    }
    int free = (int) Arrays.stream(sizes).filter(size -> size > 0).count() - 1;
    int rest = used - free - 1;
    if (free < 1 || rest < free || !(between > 0)) {
      return new Anova(0, 1);
    }
    double ratio = between / free / Math.max(within / rest, LEAST_VARIANCE);
    // Autocorrelated runs count as fewer independent ones (Box, 1954).
    double correlation = products > 0 ? Math.min(MOST_CORRELATION, products / within) : 0;
    double worth = (1 - correlation) / (1 + correlation);
    return new Anova(
        ratio,
        Beta.regularizedBeta(
            rest / (rest + free * ratio), worth * rest / 2, Math.max(1, worth * free) / 2));
  }

  private void markFar(double[] factors) {
    int sampled = Math.min(runs, Math.max(SAMPLE, SAMPLE_PER_GROUP * groups));
    // A prime stride, as an even one could keep to a few of the groups.
    int[] sample =
        IntStream.range(0, sampled)
            .map(i -> sampled == runs ? i : (int) (i * 1_000_000_007L % runs))
            .toArray();
    List<DoubleStream.Builder> byGroup =
        Stream.generate(DoubleStream::builder).limit(groups).toList();
    IntToDoubleFunction ratio =
        run -> (counts[run] + 0.5) / (expected[run] + 0.5 / factors[groupOfRun[run]]);
    Arrays.stream(sample)
        .forEach(run -> byGroup.get(groupOfRun[run]).add(ratio.applyAsDouble(run)));
    double[] medians =
        byGroup.stream().mapToDouble(group -> ResidualScale.median(group.build())).toArray();
    IntToDoubleFunction usual = run -> expected[run] * medians[groupOfRun[run]];
    IntToDoubleFunction deviation = run -> Math.abs(residual(run, medians[groupOfRun[run]]));
    // A run that is its group's median says nothing of the spread.
    IntPredicate offMedian = run -> ratio.applyAsDouble(run) != medians[groupOfRun[run]];
    spread = ResidualScale.of(Arrays.stream(sample).filter(offMedian).toArray(), usual, deviation);
    for (int run = 0; run < runs; run++) {
      // An excess of two counts is never an outlier, however few are expected.
      double past = deviation.applyAsDouble(run) - 2 / Math.sqrt(usual.applyAsDouble(run));
      if (past > FAR && past > FAR * spread.at(usual.applyAsDouble(run))) {
        far.set(run);
      }
    }
  }

  private double residual(int run, double factor) {
    return (counts[run] - factor * expected[run]) / Math.sqrt(factor * expected[run]);
  }
}
