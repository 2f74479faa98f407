package org.changebound.bound.shift;

import org.changebound.model.Parameter;

/**
 * R(h) as V P^-1 V, with the parameters in the order of time: lambda1, t1, lambda2, and so on. In
 * that order V is diagonal, and P has two bands beside its diagonal.
 *
 * @param p row i holds the entries (i, i), (i, i - 1) and (i, i - 2)
 */
public record BandedBound(double[] v, double[][] p) {
  /** A parameter's place in the order of time. */
  public static int placeOf(Parameter parameter) {
    return 2 * parameter.ordinal() + (parameter.isChange() ? 1 : 0);
  }

  /** V M V. */
  public double[][] between(double[][] m) {
    double[][] scaled = new double[v.length][v.length];
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j < v.length; j++) {
        scaled[i][j] = v[i] * v[j] * m[i][j];
      }
    }
    return scaled;
  }

  /**
   * P - V X V, which is positive definite when X^-1 covers R(h). Returns the array given for it.
   */
  public double[][] slack(double[][] x, double[][] slack) {
    for (int i = 0; i < v.length; i++) {
      for (int j = 0; j <= i; j++) {
        slack[i][j] = (i - j < p[i].length ? p[i][i - j] : 0) - v[i] * v[j] * x[i][j];
        slack[j][i] = slack[i][j];
      }
    }
    return slack;
  }
}
