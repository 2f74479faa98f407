package org.changebound.study.bound.shift;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.changebound.model.Parameter;

/**
 * Raises y^T R(h) y by changing one shift at a time. S is tridiagonal, so eliminating the changes
 * on both sides of one leaves a cost for each of its shifts that does not grow with K.
 */
public final class CoordinateAscent {
  private final BoundTables tables;
  private final int changes;
  private final int[] changeIndex;
  // By change and position: G's column, and S's diagonal.
  private final double[][] before;
  private final double[][] after;
  private final double[][] v;
  private final double[][] diagonal;

  /** What is left of a change once all those on one side of it are eliminated. */
  private record Eliminated(double pivot, double solved, double gain) {
    static final Eliminated NOTHING = new Eliminated(1, 0, 0);

    Eliminated next(double link, double diagonal, double projection) {
      double nextPivot = diagonal - link * link / pivot;
      double nextSolved = projection - link * solved / pivot;
      return new Eliminated(nextPivot, nextSolved, gain + nextSolved * nextSolved / nextPivot);
    }
  }

  public CoordinateAscent(BoundTables tables) {
    this.tables = tables;
    changes = tables.model().changes();
    changeIndex = Parameter.changeIndices(tables.model());
    before = byPosition((k, h) -> -tables.changes().get(k).before()[h]);
    after = byPosition((k, h) -> -tables.changes().get(k).after()[h]);
    v = byPosition((k, h) -> tables.changes().get(k).v()[h]);
    diagonal = byPosition((k, h) -> tables.sameChangeEntry(k, h, h));
  }

  /** Makes one pass over changes [from, to), and says whether the vector moved. */
  public boolean climb(double[] y, int[] positions, int from, int to) {
    var right = new Eliminated[changes + 1];
    right[changes] = Eliminated.NOTHING;
    for (int k = changes - 1; k > 0; k--) {
      int at = positions[k];
      right[k] = right[k + 1].next(linkAfter(k, at, positions), diagonal[k][at], project(k, at, y));
    }
    boolean moved = false;
    Eliminated left = Eliminated.NOTHING;
    for (int k = 0; k < Math.min(to, changes); k++) {
      if (k >= from) {
        int best = bestPosition(k, y, positions, left, right[k + 1]);
        moved |= best != positions[k];
        positions[k] = best;
      }
      int at = positions[k];
      left = left.next(linkBefore(k, at, positions), diagonal[k][at], project(k, at, y));
    }
    return moved;
  }

  private int bestPosition(int k, double[] y, int[] positions, Eliminated left, Eliminated right) {
    int kept = positions[k];
    double best = gain(k, kept, y, positions, left, right);
    for (int at = 0; at < diagonal[k].length; at++) {
      double gain = gain(k, at, y, positions, left, right);
      if (gain > best * (1 + 1e-12)) {
        best = gain;
        kept = at;
      }
    }
    return kept;
  }

  private double gain(
      int k, int at, double[] y, int[] positions, Eliminated left, Eliminated right) {
    double toLeft = linkBefore(k, at, positions);
    double toRight = linkAfter(k, at, positions);
    double leftShare = toLeft / left.pivot;
    double rightShare = toRight / right.pivot;
    double solved = project(k, at, y) - leftShare * left.solved - rightShare * right.solved;
    return left.gain
        + right.gain
        + solved * solved / (diagonal[k][at] - leftShare * toLeft - rightShare * toRight);
  }

  private double project(int k, int at, double[] y) {
    return before[k][at] * y[k] + after[k][at] * y[k + 1] + v[k][at] * y[changeIndex[k]];
  }

  private double linkBefore(int k, int at, int[] positions) {
    return k == 0 ? 0 : tables.nextChangeEntry(k - 1, positions[k - 1], at);
  }

  private double linkAfter(int k, int at, int[] positions) {
    return k == changes - 1 ? 0 : tables.nextChangeEntry(k, at, positions[k + 1]);
  }

  private double[][] byPosition(ToDoubleBiFunction<Integer, Integer> entry) {
    return IntStream.range(0, changes)
        .mapToObj(
            k ->
                Arrays.stream(tables.shifts())
                    .mapToDouble(h -> entry.applyAsDouble(k, h))
                    .toArray())
        .toArray(double[][]::new);
  }
}
