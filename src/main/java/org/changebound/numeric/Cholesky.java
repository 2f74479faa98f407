package org.changebound.numeric;

import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * A symmetric positive definite matrix A, held as the lower triangle L with A = L L^T. Use it to
 * solve with A, or for its inverse or determinant. Commons Math's class copies, and throws where
 * inner loops only need to ask whether a matrix is positive definite.
 */
public final class Cholesky {
  private final double[][] lower;

  private Cholesky(double[][] lower) {
    this.lower = lower;
  }

  /**
   * Factorises a matrix in place, from its lower triangle. Empty if it is not positive definite.
   */
  public static Optional<Cholesky> consuming(double[][] matrix) {
    return factoriseInPlace(matrix) ? Optional.of(new Cholesky(matrix)) : Optional.empty();
  }

  /** The matrix L L^T, for a lower triangular L with a positive diagonal. */
  public static Cholesky ofFactor(double[][] lower) {
    return new Cholesky(lower);
  }

  /** Overwrites a matrix with L, and says if it was positive definite. Allocates nothing. */
  public static boolean factoriseInPlace(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      if (!factoriseRow(matrix, i)) {
        return false;
      }
    }
    return true;
  }

  /** One step of that, for a matrix whose earlier rows already hold L. */
  public static boolean factoriseRow(double[][] matrix, int i) {
    double[] row = matrix[i];
    for (int j = 0; j < i; j++) {
      row[j] = (row[j] - Matrices.dot(row, matrix[j], j)) / matrix[j][j];
      matrix[j][i] = 0;
    }
    double pivot = row[i] - Matrices.dot(row, row, i);
    row[i] = Math.sqrt(pivot);
    return pivot > 0;
  }

  /** L itself, not a copy. */
  public double[][] lower() {
    return lower;
  }

  /** Replaces the vector by L^-1 times it. */
  public void solveLower(double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (vector[i] - Matrices.dot(lower[i], vector, i)) / lower[i][i];
    }
  }

  /** Replaces the vector by A^-1 times it. */
  public void solve(double[] vector) {
    solveLower(vector);
    for (int i = vector.length - 1; i >= 0; i--) {
      vector[i] /= lower[i][i];
      Matrices.addScaled(vector, -vector[i], lower[i], i);
    }
  }

  public double[][] inverse() {
    double[][] columns = Matrices.identity(lower.length);
    for (double[] column : columns) {
      solveLower(column);
    }
    return Matrices.timesTranspose(columns, columns);
  }

  /** The same in a quarter of the work, by skipping the zeros of L^-1, but not to the last bit. */
  public double[][] triangularInverse() {
    int size = lower.length;
    double[][] columns = new double[size][size];
    for (int j = 0; j < size; j++) {
      columns[j][j] = 1 / lower[j][j];
    }
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        columns[j][i] = -Matrices.dot(lower[i], columns[j], j, i) * columns[i][i];
      }
    }
    double[][] inverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        inverse[i][j] = Matrices.dot(columns[i], columns[j], i, size);
        inverse[j][i] = inverse[i][j];
      }
    }
    return inverse;
  }

  public double logDet() {
    double sum = 0;
    for (int i = 0; i < lower.length; i++) {
      sum += 2 * FastMath.log(lower[i][i]);
    }
    return sum;
  }
}
