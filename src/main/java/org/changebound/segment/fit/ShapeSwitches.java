package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.series.Observations;

/**
 * Proposes the rows at which a cycle takes another shape, as when a shop begins to close at
 * weekends. It is binary segmentation by least squares, on the square root of each row's share of
 * its period, with a mean for each part of the period.
 */
final class ShapeSwitches {
  // The whole periods that each shape must last.
  private static final int FEWEST_REPEATS = 3;
  // What a switch must gain for each part of the period, in residual variances.
  private static final double LEAST_GAIN = 6;
  // So there are up to seven switches.
  private static final int DEPTH = 3;

  private final CycleTerm term;
  private final int groups;
  private final int shortest;
  // NaN for a row that tells nothing.
  private final double[] roots;

  private ShapeSwitches(Observations data, CycleTerm term) {
    this.term = term;
    Period.Grouping parts = term.grouping;
    groups = parts.groups();
    // A day's shape must last a week, or each weekend would be a switch.
    shortest = (term.period.isDaily() ? 7 : FEWEST_REPEATS) * parts.window();
    var totals = new RunningTotals(data);
    roots = new double[data.rows()];
    for (int row = 0; row < roots.length; row++) {
      int from = Math.max(0, Math.min(row - parts.window() / 2, roots.length - parts.window()));
      double expected = data.exposure()[row] * totals.rate(from, from + parts.window());
      roots[row] = Math.sqrt((double) data.counts()[row] / expected);
    }
  }

  /** The rows before each switch, in order. */
  static int[] of(Observations data, CycleTerm term) {
    return new ShapeSwitches(data, term).between(0, data.rows(), DEPTH).toArray();
  }

  private IntStream between(int from, int to, int depth) {
    if (depth == 0 || to - from < 2 * shortest) {
      return IntStream.empty();
    }
    var before = new Sums(groups);
    var after = new Sums(groups);
    IntStream.range(from, to).forEach(row -> after.add(term.groupOf(row), roots[row], 1));
    double unsplit = after.residual;
    double least = unsplit;
    int best = from;
    for (int row = from; row < to - shortest; row++) {
      before.add(term.groupOf(row), roots[row], 1);
      after.add(term.groupOf(row), roots[row], -1);
      if (row + 1 - from >= shortest && before.residual + after.residual < least) {
        least = before.residual + after.residual;
        best = row + 1;
      }
    }
    double variance = least / Math.max(1, before.rows + after.rows - 2 * groups);
    if (best == from || !(unsplit - least > LEAST_GAIN * groups * variance)) {
      return IntStream.empty();
    }
    // The rows nearby are shares of periods that hold both shapes, and would pass for a third.
    int window = term.grouping.window();
    Arrays.fill(roots, best - window, best + window, Double.NaN);
    return IntStream.concat(
        IntStream.concat(between(from, best, depth - 1), IntStream.of(best)),
        between(best, to, depth - 1));
  }

  /** The sum of squares about each group's mean, as rows come and go. */
  private static final class Sums {
    private final double[] sums;
    private final int[] sizes;
    int rows;
    double residual;

    Sums(int groups) {
      sums = new double[groups];
      sizes = new int[groups];
    }

    void add(int group, double value, int sign) {
      if (!Double.isNaN(value)) {
        residual += sign * value * value + explained(group);
        sums[group] += sign * value;
        sizes[group] += sign;
        rows += sign;
        residual -= explained(group);
      }
    }

    private double explained(int group) {
      return sums[group] * sums[group] / Math.max(1, sizes[group]);
    }
  }
}
