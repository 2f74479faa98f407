package org.changebound.bound;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Pulse;
import org.changebound.model.Model;

/**
 * Every integral that R(h) needs for one model.
 *
 * <p>P11 is diagonal, so the rates drop out: R = R0 + G S^-1 G^T. R0 is the identity on the rates,
 * S is P22 less what the rates explain, and G has one column (-before, -after, v) for each test
 * point. An h-vector is handled as its positions in {@code shifts}.
 */
public record BoundTables(
    Model model, int[] shifts, List<ChangeTable> changes, List<NeighbourTable> neighbours) {

  /** Computes the tables on the calling thread. */
  public static BoundTables compute(Model model, int[] shifts) {
    return new BoundTables(
        model,
        shifts,
        IntStream.range(0, model.changes())
            .mapToObj(k -> ChangeTable.compute(model, k, Pulse.NONE))
            .toList(),
        IntStream.range(0, model.changes() - 1)
            .mapToObj(k -> NeighbourTable.compute(model, k, shifts, Pulse.NONE))
            .toList());
  }

  /** R(h), in natural units, for one vector of shifts from 1 to tau - 1. */
  public static double[][] boundAt(Model model, int[] h) {
    int[] shifts = Arrays.stream(h).distinct().sorted().toArray();
    BoundTables tables = compute(model, shifts);
    int[] positions = Arrays.stream(h).map(shift -> Arrays.binarySearch(shifts, shift)).toArray();
    return tables.unscale(new ShiftedBound(tables).at(positions).matrix());
  }

  /** S between two shifts of the same change. */
  double same(int change, int g, int h) {
    ChangeTable table = changes.get(change);
    double together = Walk.room(model, change, Math.max(g, h)) * table.phi()[Math.abs(g - h)];
    double apart = g + h < model.tau() ? Walk.room(model, change, g + h) * table.phi()[g + h] : 0;
    return 2 * (together - apart)
        - table.before()[g] * table.before()[h]
        - table.after()[g] * table.after()[h];
  }

  /** S between a change and the next, by the positions of their shifts. */
  double next(int change, int position, int nextPosition) {
    return neighbours.get(change).coupling()[position][nextPosition]
        - changes.get(change).after()[shifts[position]]
            * changes.get(change + 1).before()[shifts[nextPosition]];
  }

  int[] shiftsAt(int[] positions) {
    return Arrays.stream(positions).map(position -> shifts[position]).toArray();
  }

  private double logScale(int parameter) {
    return parameter <= model.changes()
        ? FastMath.log(ChangeTable.rateScale(model, parameter))
        : changes.get(parameter - model.changes() - 1).logScale();
  }

  /** One entry in natural units. An underflow gives 0, which is still a floor. */
  double unscale(double entry, int row, int column) {
    double value = entry * FastMath.exp(logScale(row) + logScale(column));
    return Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
  }

  double[][] unscale(double[][] matrix) {
    double[][] natural = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        natural[i][j] = unscale(matrix[i][j], i, j);
        natural[j][i] = natural[i][j];
      }
    }
    return natural;
  }

  double unscaleLogDet(double logDet) {
    double natural = logDet;
    for (int i = 0; i < model.dimension(); i++) {
      natural += 2 * logScale(i);
    }
    return natural;
  }
}
