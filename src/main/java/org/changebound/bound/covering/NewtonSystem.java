package org.changebound.bound.covering;

import java.util.Arrays;
import org.changebound.base.Pulse;
import org.changebound.numeric.Cholesky;

/**
 * The linear map D -> B D B + sum (Z D Y + Y D Z) / 2 on symmetric matrices, over pairs Z and Y.
 */
final class NewtonSystem {
  // This many rows of the Y stay in the cache while all the sums take them in.
  private static final int BLOCK = 48;

  private final int size;
  private final int unknowns;
  // Lower triangles, row after row. The last pair is (B, B), and any beyond it are zero.
  private final double[][] left;
  private final double[][] right;
  private final int pairs;
  // The sum of Z_ik Y_jl, by the places of (i, k) and (j, l).
  private final double[][] products;
  private final double[][] matrix;

  NewtonSystem(int size, int pairs) {
    this.size = size;
    this.pairs = pairs;
    unknowns = size * (size + 1) / 2;
    left = new double[(pairs / 3 + 1) * 3][unknowns];
    right = new double[left.length][unknowns];
    products = new double[unknowns][unknowns];
    matrix = new double[unknowns][unknowns];
  }

  void set(int pair, double[][] z, double[][] y) {
    pack(z, left[pair]);
    pack(y, right[pair]);
  }

  /** The D that is mapped to the target. */
  double[][] solve(double[][] b, double[][] target, Pulse pulse) {
    set(pairs, b, b);
    multiply(pulse);
    for (int i = 0, row = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, row++) {
        for (int k = 0, column = 0; column <= row; k++) {
          for (int l = 0; l <= k && column <= row; l++, column++) {
            matrix[column][row] =
                (both(place(i, k), place(j, l)) + both(place(i, l), place(j, k))) / 2;
          }
        }
      }
    }
    double[] packed = new double[unknowns];
    pack(target, packed);
    factorise(pulse).solve(packed);
    double[][] solution = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        solution[i][j] = (i == j ? 2 : 1) * packed[place(i, j)];
      }
    }
    return solution;
  }

  private void multiply(Pulse pulse) {
    Arrays.stream(products).forEach(row -> Arrays.fill(row, 0));
    for (int from = 0; from < left.length; from += BLOCK) {
      pulse.beat();
      for (int row = 0; row < unknowns; row++) {
        for (int c = from; c < Math.min(from + BLOCK, left.length); c += 3) {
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
    }
  }

  /** Cholesky's method by whole rows of the upper triangle, so that it too is vector code. */
  private Cholesky factorise(Pulse pulse) {
    for (int i = 0; i < unknowns; i++) {
      pulse.beat();
      double[] row = matrix[i];
      int k = 0;
      for (; k + 3 <= i; k += 3) {
        addThree(
            row,
            i,
            -matrix[k][i],
            matrix[k],
            -matrix[k + 1][i],
            matrix[k + 1],
            -matrix[k + 2][i],
            matrix[k + 2]);
      }
      for (; k < i; k++) {
        addThree(row, i, -matrix[k][i], matrix[k], 0, matrix[k], 0, matrix[k]);
      }
      if (!(row[i] > 0)) {
        throw new ArithmeticException("the covering ellipsoid's Newton system is singular");
      }
      double root = Math.sqrt(row[i]);
      for (int j = i; j < unknowns; j++) {
        row[j] /= root;
        matrix[j][i] = row[j];
      }
    }
    return Cholesky.ofFactor(matrix);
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
