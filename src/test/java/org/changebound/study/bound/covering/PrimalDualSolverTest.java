package org.changebound.study.bound.covering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftedBound;
import org.changebound.study.bound.shift.Shifts;

class PrimalDualSolverTest {
  /** Matrices A D A^T with diagonal D have the answer A max(D) A^T. */
  private record Known(List<double[][]> inverses, RealMatrix answer) {
    static Known from(long seed) {
      var random = new SplittableRandom(seed);
      int size = random.nextInt(1, 16);
      RealMatrix axes = MatrixUtils.createRealIdentityMatrix(size);
      for (int i = 0; i < size * size; i++) {
        axes.addToEntry(i / size, i % size, random.nextDouble(-0.8, 0.8) / Math.sqrt(size));
      }
      double[] largest = new double[size];
      List<double[][]> inverses = new ArrayList<>();
      for (int count = random.nextInt(1, 120); count > 0; count--) {
        // Few distinct values, so that many constraints are active at once.
        double[] lengths = random.ints(size, 1, 5).asDoubleStream().toArray();
        Arrays.setAll(largest, i -> Math.max(largest[i], lengths[i]));
        inverses.add(MatrixUtils.inverse(along(axes, lengths)).getData());
      }
      return new Known(inverses, along(axes, largest));
    }

    static RealMatrix along(RealMatrix axes, double[] lengths) {
      return axes.multiply(MatrixUtils.createRealDiagonalMatrix(lengths))
          .multiply(axes.transpose());
    }

    PrimalDualSolver.Solution solve(double targetGap) {
      return new PrimalDualSolver(inverses, Heartbeat.NONE)
          .solve(Matrices.identity(answer.getRowDimension()), targetGap);
    }

    double logDet() {
      return Math.log(new LUDecomposition(answer).getDeterminant());
    }
  }

  @Property(tries = 25, seed = "1")
  void theGapHoldsTheKnownMinimumAtAnyTarget(@ForAll long seed) {
    Known known = Known.from(seed);
    for (double target : new double[] {1e-1, 1e-4, 2e-8}) {
      var found = known.solve(target);
      assertThat(found.gap()).isBetween(0.0, target);
      assertThat(found.logDet() - known.logDet()).isBetween(0.0, found.gap() + 1e-12);
    }
    Reference.assertClose(known.solve(2e-8).matrix(), known.answer.getData(), 1e-4);
  }

  @Property(tries = 10, seed = "2")
  void aTargetOutOfReachGivesTheBestIterate(@ForAll long seed) {
    Known known = Known.from(seed);
    var found = known.solve(1e-30);
    assertThat(found.gap()).isLessThan(1e-8);
    assertThat(found.logDet() - known.logDet()).isBetween(-1e-12, found.gap() + 1e-12);
  }

  @Property(tries = 25, seed = "1")
  void theClosedFormIsTheInverseOfTheBound(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 5, 6, 2.1, 12);
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    int[] positions =
        new SplittableRandom(seed).ints(model.changes(), 0, model.tau() - 1).toArray();
    ShiftedBound bound = new ShiftedBound(tables).at(positions);
    double[][] lower = bound.inverse();
    double[][] whole = new double[lower.length][lower.length];
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        whole[i][j] = lower[i][j];
        whole[j][i] = lower[i][j];
      }
    }
    Reference.assertClose(
        Matrices.timesTranspose(whole, bound.matrix()), Matrices.identity(whole.length), 1e-9);
  }
}
