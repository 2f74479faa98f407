package org.changebound.numeric;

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

  /**
   * left * right^T for square matrices, into a third. It keeps nine sums in registers, so it is
   * quicker than {@link #timesTranspose}, and differs from it in the last bits.
   */
  public static void squareTimesTranspose(double[][] left, double[][] right, double[][] product) {
    int last = left.length - 1;
    for (int i = 0; i <= last; i += 3) {
      int i1 = Math.min(i + 1, last);
      int i2 = Math.min(i + 2, last);
      for (int j = 0; j <= last; j += 3) {
        int j1 = Math.min(j + 1, last);
        int j2 = Math.min(j + 2, last);
        double[] a0 = left[i], a1 = left[i1], a2 = left[i2];
        double[] b0 = right[j], b1 = right[j1], b2 = right[j2];
        double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
        for (int k = 0; k <= last; k++) {
          s00 += a0[k] * b0[k];
          s01 += a0[k] * b1[k];
          s02 += a0[k] * b2[k];
          s10 += a1[k] * b0[k];
          s11 += a1[k] * b1[k];
          s12 += a1[k] * b2[k];
          s20 += a2[k] * b0[k];
          s21 += a2[k] * b1[k];
          s22 += a2[k] * b2[k];
        }
        product[i][j] = s00;
        product[i][j1] = s01;
        product[i][j2] = s02;
        product[i1][j] = s10;
        product[i1][j1] = s11;
        product[i1][j2] = s12;
        product[i2][j] = s20;
        product[i2][j1] = s21;
        product[i2][j2] = s22;
      }
    }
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
