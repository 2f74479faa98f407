package org.changebound.study.bound.shift;

import java.util.Arrays;
import org.changebound.base.Identity;
import org.changebound.model.Parameter;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;
import org.jspecify.annotations.Nullable;

/** R(h), scaled, for one h after another. S is tridiagonal, so most questions cost O(K). */
public final class ShiftedBound {
  // An entry of V can underflow. The largest is 1, so raising one to this changes no digit of B*.
  private static final double LEAST_V = 1e-20;
  private static final int INVERSE_ITERATIONS = 3;

  private final BoundTables tables;
  private final int changes;
  private final int[] changeIndex;
  private final int[] positions;
  // G's column for each change.
  private final double[] before;
  private final double[] after;
  private final double[] v;
  // S, and its factors L D L^T; entry k of the off-diagonals joins changes k-1 and k.
  private final double[] diagonal;
  private final double[] offDiagonal;
  private final double[] multiplier;
  private final double[] inversePivot;
  // The Cholesky factor of S - G^T M G: for which M, and how many of its rows still hold.
  private final double[][] slack;
  private double @Nullable [][] factorisedWith;
  private int factorisedRows;

  public ShiftedBound(BoundTables tables) {
    this.tables = tables;
    changes = tables.model().changes();
    changeIndex = Parameter.changeIndices(tables.model());
    positions = new int[changes];
    Arrays.fill(positions, -1);
    before = new double[changes];
    after = new double[changes];
    v = new double[changes];
    diagonal = new double[changes];
    offDiagonal = new double[changes];
    multiplier = new double[changes];
    inversePivot = new double[changes];
    slack = new double[changes][changes];
  }

  /** Moves to another vector, redoing only what follows its first difference. */
  public ShiftedBound at(int[] wanted) {
    int first = Arrays.mismatch(positions, wanted);
    int unmoved = first < 0 ? changes : first;
    factorisedRows = Math.min(factorisedRows, unmoved);
    for (int k = unmoved; k < changes; k++) {
      if (positions[k] != wanted[k]) {
        positions[k] = wanted[k];
        int h = tables.shifts()[wanted[k]];
        ChangeTable table = tables.changes().get(k);
        before[k] = -table.before()[h];
        after[k] = -table.after()[h];
        v[k] = table.v()[h];
        diagonal[k] = tables.sameChangeEntry(k, h, h);
      }
      if (k > 0) {
        offDiagonal[k] = tables.nextChangeEntry(k - 1, wanted[k - 1], wanted[k]);
        multiplier[k] = offDiagonal[k] * inversePivot[k - 1];
      }
      inversePivot[k] = 1 / (diagonal[k] - multiplier[k] * offDiagonal[k]);
    }
    return this;
  }

  /** Entry k of G^T y. */
  private double project(int k, double[] y) {
    return before[k] * y[k] + after[k] * y[k + 1] + v[k] * y[changeIndex[k]];
  }

  /** y^T (R - R0) y. */
  double gain(double[] y) {
    double sum = 0;
    double solved = 0;
    for (int k = 0; k < changes; k++) {
      solved = project(k, y) - multiplier[k] * solved;
      sum += solved * solved * inversePivot[k];
    }
    return sum;
  }

  /** (R - R0) y. */
  public double[] gainTimes(double[] y) {
    double[] solved = new double[changes];
    for (int k = 0; k < changes; k++) {
      solved[k] = project(k, y) - (k == 0 ? 0 : multiplier[k] * solved[k - 1]);
    }
    double[] product = new double[y.length];
    double carried = 0;
    for (int k = changes - 1; k >= 0; k--) {
      double weight = solved[k] * inversePivot[k] - carried;
      carried = multiplier[k] * weight;
      product[k] += before[k] * weight;
      product[k + 1] += after[k] * weight;
      product[changeIndex[k]] = v[k] * weight;
    }
    return product;
  }

  public double[][] matrix() {
    double[][] matrix = Matrices.identity(tables.model().dimension());
    for (Parameter parameter : Parameter.all(tables.model())) {
      int i = parameter.index();
      matrix[i] = gainTimes(matrix[i]);
      matrix[i][i] += BoundTables.baseline(parameter);
    }
    return matrix;
  }

  /**
   * Whether R is under the B for which M = (B - R0)^-1, which is when S &gt; G^T M G. For the same
   * array M as last time, only the rows from the first shift that has moved are factorised anew.
   */
  public boolean isUnder(double[][] m) {
    if (Identity.isReplaced(factorisedWith, m)) {
      factorisedWith = m;
      factorisedRows = 0;
    }
    for (int k = factorisedRows; k < changes; k++) {
      for (int l = 0; l <= k; l++) {
        slack[k][l] =
            -before[k] * project(l, m[k])
                - after[k] * project(l, m[k + 1])
                - v[k] * project(l, m[changeIndex[k]]);
      }
      slack[k][k] += diagonal[k];
      if (k > 0) {
        slack[k][k - 1] += offDiagonal[k];
      }
      if (!Cholesky.factoriseRow(slack, k)) {
        return false;
      }
      factorisedRows++;
    }
    return true;
  }

  /**
   * Right after {@link #isUnder} has held for M: the direction in which R comes nearest to that B,
   * by inverse iteration.
   */
  public double[] nearestDirection(double[][] m) {
    double[] weights = new double[changes];
    // The start is uneven, so that it is orthogonal to no eigenvector of a symmetric model.
    Arrays.setAll(weights, k -> 1.0 + k);
    Cholesky factor = Cholesky.ofFactor(slack);
    for (int step = 0; step < INVERSE_ITERATIONS; step++) {
      factor.solve(weights);
      double norm = Math.sqrt(Matrices.dot(weights, weights, changes));
      Arrays.setAll(weights, k -> weights[k] / norm);
    }
    double[] direction = new double[m.length];
    for (int i = 0; i < m.length; i++) {
      for (int k = 0; k < changes; k++) {
        direction[i] += weights[k] * project(k, m[i]);
      }
    }
    return direction;
  }

  /**
   * The lower triangle of R^-1 = V^-1 P V^-1, from its closed form: R itself can be singular to
   * rounding.
   */
  public double[][] inverse() {
    double[][] lower = new double[tables.model().dimension()][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    for (int k = 0; k <= changes; k++) {
      lower[k][k] = 1;
    }
    for (int k = 0; k < changes; k++) {
      double[] row = lower[changeIndex[k]];
      double own = Math.max(v[k], LEAST_V);
      row[k] = -before[k] / own;
      row[k + 1] = -after[k] / own;
      row[changeIndex[k]] = (diagonal[k] + before[k] * before[k] + after[k] * after[k]) / own / own;
      if (k > 0) {
        row[changeIndex[k - 1]] =
            (offDiagonal[k] + after[k - 1] * before[k]) / own / Math.max(v[k - 1], LEAST_V);
      }
    }
    return lower;
  }
}
