package org.changebound.segment.laplace;

import java.util.stream.IntStream;
import org.changebound.numeric.Matrices;
import org.jspecify.annotations.Nullable;

/**
 * The information on a jump at each place, with the background, the season and the steps integrated
 * out: the backward pass of de Jong and Penzer (1998), after a {@link KalmanFilter}. It is good
 * until that filter runs again.
 */
final class JumpInformation {
  private final KalmanFilter filter;
  private final int curves;
  // The information that the level shares with each state, were the season known.
  private final double[] withLevel;
  private final double[] withSlope;
  private final double[] withWander;
  // What each seasonal curve removes from a jump's score, by place; whitened at wanted places.
  private final double[] taken;
  private final double[] scratch;

  JumpInformation(KalmanFilter filter) {
    this.filter = filter;
    curves = filter.curves;
    withLevel = new double[filter.cells.size];
    withSlope = new double[filter.cells.size];
    withWander = new double[filter.cells.size];
    taken = new double[filter.curveInnovations.length];
    scratch = new double[curves];
  }

  /**
   * Runs the pass.
   *
   * @param places where the information is wanted
   * @param variances if not null, gets the posterior variance of each cell's linear predictor
   */
  void gather(IntStream places, double @Nullable [] variances) {
    double n00 = 0;
    double n01 = 0;
    double n02 = 0;
    double n11 = 0;
    double n12 = 0;
    double n22 = 0;
    for (int cell = withLevel.length - 1; cell >= 0; cell--) {
      double gap = filter.cells.gaps[cell];
      double rho = filter.kept[cell];
      n11 += gap * (2 * n01 + gap * n00);
      n01 += gap * n00;
      n12 = rho * (n12 + gap * n02);
      n02 *= rho;
      n22 *= rho * rho;

      // L'NL is not multiplied out: beside a strong step, its terms would cancel to nothing.
      double f = filter.precision[cell];
      double c0 = filter.covariance0[cell];
      double c1 = filter.covariance1[cell];
      double c2 = filter.covariance2[cell];
      double k0 = c0 * f;
      double k1 = c1 * f;
      double k2 = c2 * f;
      double a0 = n00 * (1 - k0) - n01 * k1 - n02 * k2;
      double a1 = n01 * (1 - k0) - n11 * k1 - n12 * k2;
      double a2 = n02 * (1 - k0) - n12 * k1 - n22 * k2;
      double b0 = n02 * (1 - k2) - n00 * k0 - n01 * k1;
      double b1 = n12 * (1 - k2) - n01 * k0 - n11 * k1;
      double b2 = n22 * (1 - k2) - n02 * k0 - n12 * k1;
      n00 = f + a0 * (1 - k0) - a1 * k1 - a2 * k2;
      n02 = f + b0 * (1 - k0) - b1 * k1 - b2 * k2;
      n22 = f + b2 * (1 - k2) - b0 * k0 - b1 * k1;
      n01 = a1;
      n12 = b1;
      withLevel[cell] = n00;
      withSlope[cell] = n01;
      withWander[cell] = n02;
      if (variances != null) {
        variances[cell] =
            c0
                + c2
                - c0 * (c0 * n00 + 2 * c1 * n01 + 2 * c2 * n02)
                - c1 * (c1 * n11 + 2 * c2 * n12)
                - c2 * c2 * n22;
      }
    }
    if (curves > 0) {
      gatherCurves(variances);
      places.forEach(this::whiten);
    }
  }

  double at(int place) {
    return Math.max(0, withLevel[place] - takenByCurves(place, place));
  }

  /** Carries the jump back and forth through the filter (Durbin and Koopman, 2012, section 4.7). */
  double[] shared(int place, int first, int last) {
    double[] shared = new double[last - first + 1];
    double x0 = withLevel[place];
    double x1 = withSlope[place];
    double x2 = withWander[place];
    for (int cell = place - 1; cell >= first; cell--) {
      x1 += filter.cells.gaps[cell] * x0;
      x2 *= filter.kept[cell];
      double seen = seen(cell, x0, x1, x2);
      x0 -= seen;
      x2 -= seen;
      shared[cell - first] = x0 - takenByCurves(place, cell);
    }
    x0 = 1;
    x1 = 0;
    x2 = 0;
    for (int cell = place; cell <= last; cell++) {
      shared[cell - first] =
          withLevel[cell] * x0
              + withSlope[cell] * x1
              + withWander[cell] * x2
              - takenByCurves(place, cell);
      double seen = (x0 + x2) * filter.precision[cell];
      x1 -= filter.covariance1[cell] * seen;
      x0 += filter.cells.gaps[cell] * x1 - filter.covariance0[cell] * seen;
      x2 = filter.kept[cell] * (x2 - filter.covariance2[cell] * seen);
    }
    return shared;
  }

  private double seen(int cell, double x0, double x1, double x2) {
    return filter.precision[cell]
        * (filter.covariance0[cell] * x0
            + filter.covariance1[cell] * x1
            + filter.covariance2[cell] * x2);
  }

  private void gatherCurves(double @Nullable [] variances) {
    double[] r0 = new double[curves];
    double[] r1 = new double[curves];
    double[] r2 = new double[curves];
    for (int cell = withLevel.length - 1; cell >= 0; cell--) {
      double gap = filter.cells.gaps[cell];
      double rho = filter.kept[cell];
      double f = filter.precision[cell];
      double c0 = filter.covariance0[cell];
      double c1 = filter.covariance1[cell];
      double c2 = filter.covariance2[cell];
      for (int i = 0, at = cell * curves; i < curves; i++, at++) {
        r1[i] += gap * r0[i];
        r2[i] *= rho;
        double residual = f * (filter.curveInnovations[at] - c0 * r0[i] - c1 * r1[i] - c2 * r2[i]);
        r0[i] += residual;
        r2[i] += residual;
        taken[at] = r0[i];
      }
      if (variances != null) {
        for (int i = 0; i < curves; i++) {
          scratch[i] =
              filter.curveInnovations[cell * curves + i] - c0 * r0[i] - c1 * r1[i] - c2 * r2[i];
        }
        filter.coefficientPrecision.solveLower(scratch);
        variances[cell] += Matrices.dot(scratch, scratch, curves);
      }
    }
  }

  private void whiten(int place) {
    System.arraycopy(taken, place * curves, scratch, 0, curves);
    filter.coefficientPrecision.solveLower(scratch);
    System.arraycopy(scratch, 0, taken, place * curves, curves);
  }

  private double takenByCurves(int one, int other) {
    double sum = 0;
    for (int i = 0; i < curves; i++) {
      sum += taken[one * curves + i] * taken[other * curves + i];
    }
    return sum;
  }
}
