package org.changebound.study.bound.shift;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * For each row of a {@link RootDifferenceGrid}, the columns [from, to) that any of its integrals
 * needs. Where neighbouring priors are far apart, that is a small part of the grid.
 *
 * <p>Each integrand is the mass times rho12^a rho23^b rho13^c, with a + c and b + c at most tau.
 * Its logarithm is linear in (a, b, c). So a node that is far under another at each corner of that
 * range is far under it in every integral.
 */
record GridSupport(int[] from, int[] to) {
  // A million nodes that are this far down, in the logarithm, change no digit of a sum.
  private static final double NEGLIGIBLE = 60;
  private static final int CORNERS = 5;

  static GridSupport of(RootDifferenceGrid grid, int tau) {
    int rows = grid.mass.length;
    double[][] peaks = peaks(grid, tau);
    var support = new GridSupport(new int[rows], new int[rows]);
    for (int i = 0; i < rows; i++) {
      int first = 0;
      int end = grid.mass[i].length;
      while (first < end && isNegligible(atCorners(grid, tau, i, first), peaks)) {
        first++;
      }
      while (first < end && isNegligible(atCorners(grid, tau, i, end - 1), peaks)) {
        end--;
      }
      support.from[i] = first;
      support.to[i] = end;
    }
    return support;
  }

  /** For each corner, the values of the node that is highest there. */
  private static double[][] peaks(RootDifferenceGrid grid, int tau) {
    double[][] peaks = new double[CORNERS][CORNERS];
    Arrays.stream(peaks).forEach(peak -> Arrays.fill(peak, Double.NEGATIVE_INFINITY));
    for (int i = 0; i < grid.mass.length; i++) {
      for (int j = 0; j < grid.mass[i].length; j++) {
        double[] node = atCorners(grid, tau, i, j);
        for (int corner = 0; corner < CORNERS; corner++) {
          if (node[corner] > peaks[corner][corner]) {
            peaks[corner] = node;
          }
        }
      }
    }
    return peaks;
  }

  /** The logarithm of one node's integrand at each corner. */
  private static double[] atCorners(RootDifferenceGrid grid, int tau, int row, int column) {
    double x = (grid.firstX + row) * grid.step;
    double y = (grid.firstY + column) * grid.step;
    double log = FastMath.log(grid.mass[row][column]);
    double half = tau / 2.0;
    return new double[] {
      log,
      log - half * x * x,
      log - half * y * y,
      log - half * (x * x + y * y),
      log - half * (x + y) * (x + y)
    };
  }

  private static boolean isNegligible(double[] node, double[][] peaks) {
    for (double[] peak : peaks) {
      int corner = 0;
      while (corner < CORNERS && node[corner] <= peak[corner] - NEGLIGIBLE) {
        corner++;
      }
      if (corner == CORNERS) {
        return true;
      }
    }
    return false;
  }
}
