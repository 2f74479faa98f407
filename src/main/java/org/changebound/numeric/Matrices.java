package org.changebound.numeric;

import java.util.stream.IntStream;

/** Small dense matrices as arrays of rows, without the copies that Commons Math's classes make. */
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

  /** The sum of the products of matching entries. */
  public static double inner(double[][] left, double[][] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += dot(left[i], right[i], left[i].length);
    }
    return sum;
  }
}
