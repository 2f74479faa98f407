package org.changebound.numeric;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Small dense matrices as arrays of rows. Commons Math's classes copy, and throw where the inner
 * loops here only need to ask whether a matrix is positive definite.
 */
public final class Matrices {
  private Matrices() {}

  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  public static double[][] scaled(double[][] matrix, double factor) {
    double[][] result = new double[matrix.length][matrix[0].length];
    addScaled(result, factor, matrix);
    return result;
  }

  public static double[] diagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> matrix[i][i]).toArray();
  }

  /** target += factor * addend. */
  public static void addScaled(double[][] target, double factor, double[][] addend) {
    for (int i = 0; i < target.length; i++) {
      addScaled(target[i], factor, addend[i], target[i].length);
    }
  }

  /** target += factor * addend, over the first entries. */
  public static void addScaled(double[] target, double factor, double[] addend, int length) {
    for (int i = 0; i < length; i++) {
      target[i] += factor * addend[i];
    }
  }

  /** The dot product of the first entries. */
  public static double dot(double[] left, double[] right, int length) {
    return dot(left, right, 0, length);
  }

  /** The dot product over [from, to), as four sums so that the additions overlap. */
  public static double dot(double[] left, double[] right, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += left[i] * right[i];
      b += left[i + 1] * right[i + 1];
      c += left[i + 2] * right[i + 2];
      d += left[i + 3] * right[i + 3];
    }
    for (; i < to; i++) {
      a += left[i] * right[i];
    }
    return (a + b) + (c + d);
  }

  /** left * right^T. */
  public static double[][] timesTranspose(double[][] left, double[][] right) {
    double[][] product = new double[left.length][right.length];
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < right.length; j++) {
        product[i][j] = dot(left[i], right[j], left[i].length);
      }
    }
    return product;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] result = new double[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = matrix[i][j];
      }
    }
    return result;
  }

  /**
   * Replaces a symmetric matrix, read from its lower triangle, by its lower Cholesky factor.
   *
   * @return false, leaving the matrix spoiled, if it is not positive definite
   */
  public static boolean factorise(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, matrix[j], j)) / matrix[j][j];
        matrix[j][i] = 0;
      }
      double pivot = row[i] - dot(row, row, i);
      if (!(pivot > 0)) {
        return false;
      }
      row[i] = Math.sqrt(pivot);
    }
    return true;
  }

  /** Replaces the vector by factor^-1 * vector. */
  public static void solveLower(double[][] factor, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] = (vector[i] - dot(factor[i], vector, i)) / factor[i][i];
    }
  }

  /** Replaces the vector by (factor * factor^T)^-1 * vector. */
  public static void solve(double[][] factor, double[] vector) {
    solveLower(factor, vector);
    for (int i = vector.length - 1; i >= 0; i--) {
      vector[i] /= factor[i][i];
      addScaled(vector, -vector[i], factor[i], i);
    }
  }

  /** (factor * factor^T)^-1. */
  public static double[][] inverse(double[][] factor) {
    double[][] columns = identity(factor.length);
    for (double[] column : columns) {
      solveLower(factor, column);
    }
    return timesTranspose(columns, columns);
  }

  /** ln det(factor * factor^T). */
  public static double logDet(double[][] factor) {
    double sum = 0;
    for (int i = 0; i < factor.length; i++) {
      sum += 2 * FastMath.log(factor[i][i]);
    }
    return sum;
  }
}
