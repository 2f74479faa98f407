package org.changebound.study.bound.limit;

import java.util.Arrays;
import org.changebound.numeric.Matrices;

/** Weighted sums of rows, in a form that C2 vectorises. The order of the additions is fixed. */
final class RowSums {
  private RowSums() {}

  /** Sets target[0, width) to the sum of rows[first + i] times weights[i], for i under count. */
  static void combine(
      double[] target, int width, double[][] rows, int first, double[] weights, int count) {
    Arrays.fill(target, 0);
    int i = 0;
    for (; i + 4 <= count; i += 4) {
      addFour(target, width, rows, first + i, weights, i);
    }
    for (; i < count; i++) {
      Matrices.addScaled(target, weights[i], rows[first + i], width);
    }
  }

  private static void addFour(
      double[] target, int width, double[][] rows, int row, double[] weights, int at) {
    double[] a = rows[row];
    double[] b = rows[row + 1];
    double[] c = rows[row + 2];
    double[] d = rows[row + 3];
    double p = weights[at];
    double q = weights[at + 1];
    double r = weights[at + 2];
    double s = weights[at + 3];
    for (int i = 0; i < width; i++) {
      target[i] += (p * a[i] + q * b[i]) + (r * c[i] + s * d[i]);
    }
  }
}
