package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.series.Observations;
import org.jspecify.annotations.Nullable;

/** One grouping of a period, with a factor for each group. They are all 1 until it is kept. */
final class CycleTerm {
  final Period period;
  final Period.Grouping grouping;
  boolean kept;

  /** Whether it nearly passed its F test, so that a step may be masking it. */
  boolean suggestive;

  // Of each row; filled when it is first tried.
  private int[] groups = new int[0];
  private final double[] factors;
  private final BitSet slotStarts = new BitSet();
  private final BitSet unseen = new BitSet();

  CycleTerm(Period period, Period.Grouping grouping) {
    this.period = period;
    this.grouping = grouping;
    factors = new double[grouping.groups()];
    Arrays.fill(factors, 1);
  }

  int groupOf(int row) {
    return groups[row];
  }

  double factorOf(int row) {
    return factors[groups[row]];
  }

  /** NaN for a part of the period that was never seen. */
  double factorAt(double phase) {
    int group = grouping.groupOf().applyAsInt(phase);
    return unseen.get(group) ? Double.NaN : factors[group];
  }

  /**
   * Its groups against a level, or else against a moving mean that leaves out any bursts.
   *
   * @param known the product of all terms' factors on each row, this one's among them
   */
  GroupContrast contrast(Observations data, double[] known, double @Nullable [] level) {
    assignGroups(data.rows());
    GroupContrast contrast = contrast(data, known, level, new BitSet());
    BitSet bursts = contrast.burstRows(data.rows());
    return bursts.isEmpty() || level != null ? contrast : contrast(data, known, null, bursts);
  }

  /** Each group's rate over that of all rows, with no row left out. */
  double[] meanRatios(Observations data, double[] known) {
    double[] seen = new double[factors.length];
    double[] due = new double[factors.length];
    double rate = data.meanRate();
    for (int row = 0; row < groups.length; row++) {
      seen[groups[row]] += (double) data.counts()[row];
      due[groups[row]] += rate * data.exposure()[row] * known[row];
    }
    Arrays.setAll(seen, group -> (seen[group] + 0.5) / (due[group] + 0.5));
    return seen;
  }

  /**
   * Takes new factors, each raised to a power of at most 1, and updates the product of all terms.
   */
  void adopt(double[] ratios, double trust, double[] known) {
    double[] changes = new double[ratios.length];
    for (int group = 0; group < ratios.length; group++) {
      unseen.set(group, Double.isNaN(ratios[group]));
      double factor = unseen.get(group) ? 1 : FastMath.pow(ratios[group], trust);
      changes[group] = factor / factors[group];
      factors[group] = factor;
    }
    Arrays.setAll(known, row -> known[row] * changes[groups[row]]);
  }

  void assignGroups(int rows) {
    if (groups.length == 0) {
      groups = period.groupsOfRows(grouping, rows, slotStarts);
    }
  }

  private GroupContrast contrast(
      Observations data, double[] known, double @Nullable [] level, BitSet leftOut) {
    int rows = data.rows();
    double[] exposure = new double[rows];
    for (int row = 0; row < exposure.length; row++) {
      double expected = data.exposure()[row] * known[row] * (level == null ? 1 : level[row]);
      exposure[row] = leftOut.get(row) ? 0 : expected;
    }
    var totals =
        new RunningTotals(
            rows, row -> leftOut.get(row) ? 0 : (double) data.counts()[row], exposure);
    int window = level == null ? grouping.window() : 2 * rows;
    double[] expected = new double[rows];
    for (int row = 0; row < rows; row++) {
      int from = row - window / 2;
      expected[row] =
          exposure[row]
              / factorOf(row)
              * totals.rate(Math.max(0, from), Math.min(rows, from + window));
    }
    return new GroupContrast(data.counts(), expected, groups, slotStarts, factors);
  }
}
