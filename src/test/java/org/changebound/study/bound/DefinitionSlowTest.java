package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.changebound.Changebound;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.bound.shift.ChangeTable;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * V and P against a simulation of their definitions, which uses nothing but the joint density. With
 * about 300 entries at 4.5 standard errors, a correct bound would fail for one seed in 500.
 */
class DefinitionSlowTest {
  private static final Model MODEL = new Model(22, 5, List.of(30.0, 33.0, 29.0, 34.0), 20);
  private static final int SIZE = 7;
  private static final int DRAWS = 400_000;
  private static final double STANDARD_ERRORS = 4.5;

  /** The mean of a matrix over the draws, with its standard errors. */
  private static final class Mean {
    final double[][] sum = new double[SIZE][SIZE];
    final double[][] squares = new double[SIZE][SIZE];

    void add(double[] left, double[] right) {
      for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
          sum[i][j] += left[i] * right[j];
          squares[i][j] += left[i] * right[j] * left[i] * right[j];
        }
      }
    }

    double distance(int i, int j, double value) {
      double mean = sum[i][j] / DRAWS;
      return Math.abs(value - mean) / Math.sqrt((squares[i][j] / DRAWS - mean * mean) / DRAWS);
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the last segment's mean length,  1,  1, 1, 3, 3, 14.318",
    "the second case of v,            2,  2, 1, 5, 6, -0.1831",
    "the sign of h_k h_(k+1),         2, -2, 2, 4, 5, -0.2729",
    "the geometric sum past tau,      4,  4, 3, 4, 5, -0.0293"
  })
  void theCorrectedFormsHoldAndThePrintedOneDoesNot(
      String fault, int h1, int h2, int h3, int row, int column, double printed) {
    assertThat(assertMatchesDefinition(h1, h2, h3).distance(row, column, printed))
        .as(fault)
        .isGreaterThan(4 * STANDARD_ERRORS);
  }

  /** V and P do change with the signs, so only a right R(h) can fit all of these. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "-1, 1, 1", "1, -1, 1", "1, 1, -1", "-1, -1, -1"})
  void theBoundOfPositiveShiftsFitsTheDefinitionAtAnySigns(int first, int second, int third) {
    Mean p = assertMatchesDefinition(2 * first, 3 * second, 2 * third);
    assertThat(Math.signum(p.sum[4][5])).isEqualTo(-first * second);
    assertThat(Math.signum(p.sum[5][6])).isEqualTo(-second * third);
  }

  /** Returns the simulated P. */
  private static Mean assertMatchesDefinition(int... h) {
    var v = new Mean();
    var p = new Mean();
    var source = new PriorSampler(MODEL, 1, Sampling.PLAIN);
    for (int draw = 0; draw < DRAWS; draw++) {
      source.draw(draw);
      double[] psi = psi(source.truth(), source.counts(), h);
      v.add(source.truth(), psi);
      p.add(psi, psi);
    }

    RealMatrix ourV = MatrixUtils.createRealIdentityMatrix(SIZE).scalarMultiply(-1);
    for (int k = 0; k < 3; k++) {
      ChangeTable table = ChangeTable.compute(MODEL, k, Heartbeat.NONE);
      ourV.setEntry(
          4 + k,
          4 + k,
          -Math.signum((double) h[k]) * table.v()[Math.abs(h[k])] * Math.exp(table.logScale()));
    }
    // P is recovered from the R(h) that users get, so no step of the computation is left out.
    RealMatrix ourP =
        ourV.multiply(
                MatrixUtils.inverse(MatrixUtils.createRealMatrix(Changebound.boundAt(MODEL, h))))
            .multiply(ourV);
    for (int i = 0; i < SIZE; i++) {
      for (int j = 0; j < SIZE; j++) {
        assertThat(v.distance(i, j, ourV.getEntry(i, j)))
            .as("V%d%d", i, j)
            .isLessThan(STANDARD_ERRORS);
        assertThat(p.distance(i, j, ourP.getEntry(i, j)))
            .as("P%d%d", i, j)
            .isLessThan(STANDARD_ERRORS);
      }
    }
    return p;
  }

  private static double[] psi(double[] theta, int[] counts, int[] h) {
    double[] psi = new double[SIZE];
    for (int k = 0; k < 4; k++) {
      psi[k] = (MODEL.alpha().get(k) - 1) / theta[k] - MODEL.beta();
    }
    for (int t = 0; t < counts.length; t++) {
      int k = segmentOf(theta, t);
      psi[k] += counts[t] / theta[k] - 1;
    }
    for (int k = 0; k < 3; k++) {
      psi[4 + k] = rootRatio(theta, counts, k, h[k]) - rootRatio(theta, counts, k, -h[k]);
    }
    return psi;
  }

  /** sqrt(f(x, theta + shift) / f(x, theta)). */
  private static double rootRatio(double[] theta, int[] counts, int change, int shift) {
    double[] moved = theta.clone();
    moved[4 + change] += shift;
    for (int k = 0; k < 3; k++) {
      double step = moved[4 + k] - (k == 0 ? 0 : moved[3 + k]);
      if (step < 1 || step > MODEL.tau()) {
        return 0;
      }
    }
    double logRatio = 0;
    for (int t = 0; t < counts.length; t++) {
      int from = segmentOf(theta, t);
      int to = segmentOf(moved, t);
      logRatio +=
          from == to ? 0 : counts[t] * Math.log(theta[to] / theta[from]) - theta[to] + theta[from];
    }
    return Math.exp(logRatio / 2);
  }

  private static int segmentOf(double[] theta, int t) {
    return t < theta[4] ? 0 : t < theta[5] ? 1 : t < theta[6] ? 2 : 3;
  }
}
