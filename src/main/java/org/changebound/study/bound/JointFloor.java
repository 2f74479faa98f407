package org.changebound.study.bound;

import java.util.Collections;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ChangeTable;
import org.changebound.study.bound.shift.Shifts;

/**
 * V P^-1 V^T with every test point (k, h) at once. S is block-tridiagonal, and is factorised one
 * change at a time.
 *
 * <p>A ridge on S's diagonal, larger than the error of its entries, keeps the result on the safe
 * side: raising S can only lower the bound. If S still is not positive definite, the ridge grows.
 */
final class JointFloor extends ShiftBound {
  record Factorise(BoundTables tables) implements BoundTask<double[][]> {
    @Override
    public double[][] run(Heartbeat heartbeat) {
      return matrix(tables, heartbeat);
    }

    @Override
    public String describe() {
      return "the joint floor";
    }
  }

  @Override
  public String name() {
    return "joint";
  }

  @Override
  public double coreSeconds(Model model) {
    return 1e-3 * model.changes();
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    return tables(context)
        .then(tables -> context.run(new Factorise(tables)))
        .map(BoundValue.Matrix::new);
  }

  /** The matrix, in natural units. */
  private static double[][] matrix(BoundTables tables, Heartbeat heartbeat) {
    // The integrals lose digits in proportion to alpha.
    double first = 1e-12 + 1e-14 * Collections.max(tables.model().alpha());
    for (double ridge = first; ridge < 1e6; ridge *= 100) {
      Optional<double[][]> matrix = withRidge(tables, ridge, heartbeat);
      if (matrix.isPresent()) {
        return tables.unscale(matrix.get());
      }
    }
    throw new ArithmeticException("the joint floor's integrals are not finite");
  }

  private static Optional<double[][]> withRidge(
      BoundTables tables, double ridge, Heartbeat heartbeat) {
    int changes = tables.model().changes();
    int[] shifts = Shifts.paired(tables.model());
    int count = shifts.length;
    Model model = tables.model();
    double[][] result = new double[model.dimension()][model.dimension()];
    for (Parameter rate : Parameter.rates(model)) {
      result[rate.index()][rate.index()] = 1;
    }
    // The factor's block left of the diagonal, and the last block of L^-1 G^T, by parameter.
    double[][] link = new double[count][0];
    double[][] solved = new double[result.length][0];
    for (int k = 0; k < changes; k++) {
      double[][] block = new double[count][count];
      for (int i = 0; i < count; i++) {
        heartbeat.beat();
        for (int j = 0; j <= i; j++) {
          block[i][j] =
              tables.sameChangeEntry(k, shifts[i], shifts[j])
                  - Matrices.dot(link[i], link[j], link[i].length);
        }
        block[i][i] += ridge * tables.sameChangeEntry(k, shifts[i], shifts[i]);
      }
      Cholesky factor = Cholesky.consuming(block).orElse(null);
      if (factor == null) {
        return Optional.empty();
      }

      double[][] columns = Matrices.scaled(Matrices.timesTranspose(solved, link), -1);
      ChangeTable table = tables.changes().get(k);
      for (int i = 0; i < count; i++) {
        columns[k][i] -= table.before()[shifts[i]];
        columns[k + 1][i] -= table.after()[shifts[i]];
        columns[Parameter.change(model, k).index()][i] += table.v()[shifts[i]];
      }
      for (double[] column : columns) {
        factor.solveLower(column);
      }
      solved = columns;
      Matrices.addScaled(result, 1, Matrices.timesTranspose(solved, solved));
      if (k + 1 < changes) {
        link = linkToNext(tables, k, factor, heartbeat);
      }
    }
    return Optional.of(result);
  }

  private static double[][] linkToNext(
      BoundTables tables, int change, Cholesky factor, Heartbeat heartbeat) {
    double[][] link = new double[factor.lower().length][factor.lower().length];
    for (int next = 0; next < link.length; next++) {
      heartbeat.beat();
      for (int position = 0; position < link.length; position++) {
        link[next][position] = tables.nextChangeEntry(change, position, next);
      }
      factor.solveLower(link[next]);
    }
    return link;
  }
}
