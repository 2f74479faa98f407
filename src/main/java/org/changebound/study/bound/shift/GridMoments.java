package org.changebound.study.bound.shift;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.util.FastMath;

/** Expectations of powers of rho12, rho23 and rho13 over a {@link RootDifferenceGrid}. */
final class GridMoments {
  private final RootDifferenceGrid grid;
  private final GridSupport support;
  private final int rows;
  private final int columns;
  private final Axis x;
  private final Axis y;
  private final Axis diagonal;
  // At each node, mass * sum_(j=1..n) (rho12 rho23)^j rho13^(n-j), for n crossings so far.
  private final double[][] crossingSum;
  private int crossings;
  // By b, each row's sum of mass times rho23^b, which serves every a.
  private final Map<Integer, double[]> rowSums = new HashMap<>();

  /** A Gaussian along one direction of the grid, kept only where it is above the depth. */
  private final class Axis {
    final int first;
    final double[] values;
    int from;
    int to;

    Axis(int first, int size) {
      this.first = first;
      values = new double[size];
    }

    /** Tabulates rho^power, over the nodes at which rho^decay still counts. */
    void set(int power, double decay) {
      double reach = Math.min(Math.sqrt(2 * grid.depth / decay) / grid.step, 1e9);
      from = (int) Math.max(0, -reach - first);
      to = (int) Math.min(values.length, reach - first + 1);
      for (int i = from; i < to; i++) {
        double at = (first + i) * grid.step;
        values[i] = FastMath.exp(-power * at * at / 2);
      }
    }
  }

  GridMoments(RootDifferenceGrid grid, int tau) {
    this.grid = grid;
    support = GridSupport.of(grid, tau);
    rows = grid.mass.length;
    columns = rows == 0 ? 0 : grid.mass[0].length;
    x = new Axis(grid.firstX, rows);
    y = new Axis(grid.firstY, columns);
    diagonal = new Axis(grid.firstX + grid.firstY, rows + columns);
    crossingSum = new double[rows][columns];
  }

  /** E[rho12^a rho23^b]. */
  double plain(int a, int b) {
    x.set(a, a);
    double[] sums = rowSums.computeIfAbsent(b, this::sumRows);
    double sum = 0;
    for (int i = x.from; i < x.to; i++) {
      sum += sums[i] * x.values[i];
    }
    return sum;
  }

  private double[] sumRows(int b) {
    y.set(b, b);
    double[] sums = new double[rows];
    for (int i = 0; i < rows; i++) {
      int end = Math.min(y.to, support.to()[i]);
      for (int j = Math.max(y.from, support.from()[i]); j < end; j++) {
        sums[i] += grid.mass[i][j] * y.values[j];
      }
    }
    return sums;
  }

  /** E[rho12^a rho23^b rho13^c times the crossing sum]. */
  double crossing(int a, int b, int c) {
    x.set(a, a + 1);
    y.set(b, b + 1);
    // rho12 rho23 <= sqrt(rho13), so the sum itself decays across the diagonal.
    diagonal.set(c, c + crossings / 2.0);
    double sum = 0;
    for (int i = x.from; i < x.to; i++) {
      double[] terms = crossingSum[i];
      double row = 0;
      int end = endOfBand(i);
      for (int j = startOfBand(i); j < end; j++) {
        row += terms[j] * y.values[j] * diagonal.values[i + j];
      }
      sum += row * x.values[i];
    }
    return sum;
  }

  /** Extends the crossing sum by one term, in the narrowing band that is still read. */
  void addCrossing() {
    crossings++;
    x.set(crossings, 1);
    y.set(crossings, 1);
    diagonal.set(1, crossings / 2.0);
    for (int i = x.from; i < x.to; i++) {
      double[] terms = crossingSum[i];
      double[] mass = grid.mass[i];
      int end = endOfBand(i);
      for (int j = startOfBand(i); j < end; j++) {
        terms[j] = terms[j] * diagonal.values[i + j] + mass[j] * x.values[i] * y.values[j];
      }
    }
  }

  private int startOfBand(int row) {
    return Math.max(Math.max(y.from, diagonal.from - row), support.from()[row]);
  }

  private int endOfBand(int row) {
    return Math.min(Math.min(y.to, diagonal.to - row), support.to()[row]);
  }
}
