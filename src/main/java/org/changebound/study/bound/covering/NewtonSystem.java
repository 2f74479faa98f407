package org.changebound.study.bound.covering;

import java.util.Arrays;
import org.changebound.base.Heartbeat;
import org.changebound.numeric.Cholesky;

/**
 * The linear map D -> sum (T D Z + Z D T) / 2 on symmetric matrices, over pairs of positive
 * definite T and Z. For matrices of size n, a pair costs n^4 / 4 multiplications and the
 * factorisation n^6 / 48.
 */
final class NewtonSystem {
  // This many pairs stay in the cache while all the sums take them in.
  private static final int BLOCK = 48;

  private final int size;
  private final int unknowns;
  private final Heartbeat heartbeat;
  // The lower triangles of the pairs that are not yet in the sums, row after row.
  private final double[][] left;
  private final double[][] right;
  private int waiting;
  // The sum of T_ik Z_jl, by the places of (i, k) and (j, l).
  private final double[][] products;
  private final double[][] matrix;

  NewtonSystem(int size, Heartbeat heartbeat) {
    this.size = size;
    this.heartbeat = heartbeat;
    unknowns = size * (size + 1) / 2;
    left = new double[BLOCK][unknowns];
    right = new double[BLOCK][unknowns];
    products = new double[unknowns][unknowns];
    matrix = new double[unknowns][unknowns];
  }

  void add(double[][] t, double[][] z) {
    pack(t, left[waiting]);
    pack(z, right[waiting]);
    if (++waiting == BLOCK) {
      sumWaiting();
    }
  }

  /**
   * Factorises the map of the pairs that were added since the last call. False if rounding has left
   * it singular.
   */
  boolean factorise() {
    sumWaiting();
    for (int i = 0, row = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, row++) {
        for (int k = i, column = row; k < size; k++) {
          for (int l = k == i ? j : 0; l <= k; l++, column++) {
            matrix[row][column] =
                (both(place(i, k), place(j, l)) + both(place(i, l), place(j, k))) / 2;
          }
        }
      }
    }
    Arrays.stream(products).forEach(row -> Arrays.fill(row, 0));
    return factoriseByRows();
  }

  /** The D that the factorised map takes to the target. */
  double[][] solve(double[][] target) {
    double[] packed = new double[unknowns];
    pack(target, packed);
    Cholesky.ofFactor(matrix).solve(packed);
    double[][] solution = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        solution[i][j] = (i == j ? 2 : 1) * packed[place(i, j)];
      }
    }
    return solution;
  }

  private void sumWaiting() {
    heartbeat.beat();
    for (; waiting % 3 != 0; waiting++) {
      Arrays.fill(left[waiting], 0);
    }
    for (int row = 0; row < unknowns; row++) {
      for (int c = 0; c < waiting; c += 3) {
        addThree(
            products[row],
            0,
            left[c][row],
            right[c],
            left[c + 1][row],
            right[c + 1],
            left[c + 2][row],
            right[c + 2]);
      }
    }
    waiting = 0;
  }

  /** Cholesky's method by whole rows of the upper triangle, so that it too is vector code. */
  private boolean factoriseByRows() {
    for (int i = 0; i < unknowns; i++) {
      heartbeat.beat();
      double[] row = matrix[i];
      int k = 0;
      for (; k + 3 <= i; k += 3) {
        addThree(
            row, i, -row[k], matrix[k], -row[k + 1], matrix[k + 1], -row[k + 2], matrix[k + 2]);
      }
      for (; k < i; k++) {
        addThree(row, i, -row[k], matrix[k], 0, matrix[k], 0, matrix[k]);
      }
      if (!(row[i] > 0)) {
        return false;
      }
      double root = Math.sqrt(row[i]);
      for (int j = i; j < unknowns; j++) {
        row[j] /= root;
        matrix[j][i] = row[j];
      }
    }
    return true;
  }

  /** C2 turns this into vector code, which it does not do for a dot product or a longer body. */
  private static void addThree(
      double[] sum,
      int from,
      double a,
      double[] first,
      double b,
      double[] second,
      double c,
      double[] third) {
    for (int i = from; i < sum.length; i++) {
      sum[i] += a * first[i] + b * second[i] + c * third[i];
    }
  }

  private double both(int first, int second) {
    return products[first][second] + products[second][first];
  }

  private static int place(int i, int j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
  }

  private static void pack(double[][] symmetric, double[] packed) {
    for (int i = 0; i < symmetric.length; i++) {
      System.arraycopy(symmetric[i], 0, packed, place(i, 0), i + 1);
    }
  }
}
