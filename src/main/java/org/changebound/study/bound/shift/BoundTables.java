package org.changebound.study.bound.shift;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.model.StepPrior;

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
            .mapToObj(k -> ChangeTable.compute(model, k, Heartbeat.NONE))
            .toList(),
        IntStream.range(0, model.changes() - 1)
            .mapToObj(k -> NeighbourTable.compute(model, k, shifts, Heartbeat.NONE))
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
  public double sameChangeEntry(int change, int g, int h) {
    ChangeTable table = changes.get(change);
    double together =
        StepPrior.chanceStepsFit(model, change, Math.max(g, h)) * table.phi()[Math.abs(g - h)];
    double apart =
        g + h < model.tau()
            ? StepPrior.chanceStepsFit(model, change, g + h) * table.phi()[g + h]
            : 0;
    return 2 * (together - apart)
        - table.before()[g] * table.before()[h]
        - table.after()[g] * table.after()[h];
  }

  /** S between a change and the next, by the positions of their shifts. */
  public double nextChangeEntry(int change, int position, int nextPosition) {
    return neighbours.get(change).coupling()[position][nextPosition]
        - changes.get(change).after()[shifts[position]]
            * changes.get(change + 1).before()[shifts[nextPosition]];
  }

  public int[] shiftsAt(int[] positions) {
    return Arrays.stream(positions).map(position -> shifts[position]).toArray();
  }

  /** R0's diagonal entry. */
  static double baseline(Parameter parameter) {
    return parameter.isChange() ? 0 : 1;
  }

  /** A parameter's bound in natural units, from its scaled entry of R - R0. */
  double mse(Parameter parameter, double gain) {
    return unscale(gain + baseline(parameter), parameter, parameter);
  }

  private double logScale(Parameter parameter) {
    return parameter.isChange()
        ? changes.get(parameter.ordinal()).logScale()
        : FastMath.log(ChangeTable.rateScale(model, parameter.ordinal()));
  }

  /** One entry in natural units. An underflow gives 0, which is still a floor. */
  private double unscale(double entry, Parameter row, Parameter column) {
    double value = entry * FastMath.exp(logScale(row) + logScale(column));
    return Math.abs(value) < Double.MIN_NORMAL ? 0 : value;
  }

  public double[][] unscale(double[][] matrix) {
    List<Parameter> parameters = Parameter.all(model);
    double[][] natural = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        natural[i][j] = unscale(matrix[i][j], parameters.get(i), parameters.get(j));
        natural[j][i] = natural[i][j];
      }
    }
    return natural;
  }

  public double unscaleLogDet(double logDet) {
    double natural = logDet;
    for (Parameter parameter : Parameter.all(model)) {
      natural += 2 * logScale(parameter);
    }
    return natural;
  }
}
