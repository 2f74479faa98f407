package org.changebound.segment.laplace;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;
import org.changebound.segment.background.Dynamics;
import org.changebound.segment.model.Jumps;

/**
 * One Newton step for the linear predictor of all cells, in time linear in their number: a Kalman
 * filter and smoother on the quadratic form of the likelihood (Durbin and Koopman, 2012, chapters 4
 * and 10). The three states are the level (0), its slope (1) and the AR(1) term (2), and a cell's
 * predictor is state 0 plus state 2. A season's curves are filtered beside the counts, as in their
 * section 6.2.
 *
 * <p>Nothing is divided by a cell's weight, so a missing cell is one of weight 0.
 */
final class KalmanFilter {
  // The level is within a factor of 20 of the mean rate, at one standard deviation.
  private static final double FIRST_LEVEL = 9;

  final PooledRows cells;
  final int curves;
  // The likelihood's quadratic form, which the caller fills.
  final double[] slopes;
  final double[] weights;
  // For each cell: the states' covariance with its predictor, and its innovation's precision.
  final double[] covariance0;
  final double[] covariance1;
  final double[] covariance2;
  final double[] precision;
  // The AR(1) coefficient from each cell to the next.
  final double[] kept;
  // What the earlier cells do not predict of each curve, cell after cell.
  final double[] curveInnovations;
  // The score of a jump at each place.
  final double[] scores;
  // In units of the season's scale.
  final double[] coefficients;
  Cholesky coefficientPrecision = Cholesky.ofFactor(new double[0][]);

  private final double[] curveValues;
  private final double[] predicted;
  // Each innovation, times its precision.
  private final double[] surprise;
  // What each curve adds to the slope at the last cell.
  private final double[] curveSlopes;
  private Jumps.Estimate lastSlope = new Jumps.Estimate(0, 0);
  private double keptMemory = Double.NaN;

  /** The values of a season's curves come cell after cell. */
  KalmanFilter(PooledRows cells, double[] curveValues) {
    this.cells = cells;
    this.curveValues = curveValues;
    int size = cells.size;
    curves = curveValues.length / size;
    slopes = new double[size];
    weights = new double[size];
    covariance0 = new double[size];
    covariance1 = new double[size];
    covariance2 = new double[size];
    precision = new double[size];
    kept = new double[size];
    scores = new double[size];
    predicted = new double[size];
    surprise = new double[size];
    curveInnovations = new double[curveValues.length];
    coefficients = new double[curves];
    curveSlopes = new double[curves];
  }

  /**
   * The forward pass, linearised at the given predictor. Returns the log determinant of the prior's
   * covariance over the posterior's.
   */
  double filter(
      Dynamics dynamics, int[] steps, double jumpVariance, double seasonScale, double[] predictor) {
    setMemory(dynamics.memory());
    double wander = dynamics.wander();
    double level = 0;
    double slope = 0;
    double stray = 0;
    double p00 = FIRST_LEVEL;
    double p01 = 0;
    double p02 = 0;
    double p11 = dynamics.firstSlope() * (dynamics.bend() > 0 ? cells.bendiness[0] : 1);
    double p12 = 0;
    double p22 = wander;
    double logDeterminant = 0;
    double product = 1;
    for (int cell = 0, next = 0; cell < cells.size; cell++) {
      if (next < steps.length && steps[next] == cell) {
        p00 += jumpVariance;
        next++;
      }
      double c0 = p00 + p02;
      double c1 = p01 + p12;
      double c2 = p02 + p22;
      double narrowing = 1 + weights[cell] * (c0 + c2);
      double inverse = 1 / narrowing;
      double f = weights[cell] * inverse;
      double pull = (weights[cell] * (predictor[cell] - level - stray) + slopes[cell]) * inverse;
      covariance0[cell] = c0;
      covariance1[cell] = c1;
      covariance2[cell] = c2;
      precision[cell] = f;
      predicted[cell] = level + stray;
      surprise[cell] = pull;
      product *= narrowing;
      if (product > 1e200) {
        logDeterminant += FastMath.log(product);
        product = 1;
      }

      double gap = cells.gaps[cell];
      double rho = kept[cell];
      double bend = dynamics.bend() * cells.bendiness[cell];
      slope += c1 * pull;
      level += c0 * pull + gap * slope;
      stray = rho * (stray + c2 * pull);
      p01 -= c0 * c1 * f;
      p11 -= c1 * c1 * f;
      p12 -= c1 * c2 * f;
      p00 = p00 - c0 * c0 * f + gap * (2 * p01 + dynamics.drift() + gap * (p11 + gap * bend / 3));
      p01 += gap * (p11 + gap * bend / 2);
      p02 = rho * (p02 - c0 * c2 * f + gap * p12);
      p11 += gap * bend;
      p12 *= rho;
      p22 = rho * rho * (p22 - c2 * c2 * f) + wander * (1 - rho * rho);
    }
    lastSlope = new Jumps.Estimate(slope, p11);
    return logDeterminant + FastMath.log(product) + (curves == 0 ? 0 : filterCurves(seasonScale));
  }

  /** The posterior of the slope at the last cell, after the forward pass. */
  Jumps.Estimate lastSlope() {
    double[] whitened = curveSlopes.clone();
    coefficientPrecision.solveLower(whitened);
    return new Jumps.Estimate(
        lastSlope.mean() - Matrices.dot(curveSlopes, coefficients, curves),
        lastSlope.variance() + Matrices.dot(whitened, whitened, curves));
  }

  /** Solves for the season's coefficients, and returns their part of the log determinant. */
  private double filterCurves(double scale) {
    double[] level = new double[curves];
    double[] slope = curveSlopes;
    Arrays.fill(slope, 0);
    double[] stray = new double[curves];
    double[] fresh = new double[curves];
    double[][] information = Matrices.identity(curves);
    Arrays.fill(coefficients, 0);
    for (int cell = 0, at = 0; cell < cells.size; cell++, at += curves) {
      double f = precision[cell];
      double gain0 = covariance0[cell] * f;
      double gain1 = covariance1[cell] * f;
      double gain2 = covariance2[cell] * f;
      double gap = cells.gaps[cell];
      double rho = kept[cell];
      double pull = surprise[cell];
      for (int i = 0; i < curves; i++) {
        double innovation = scale * curveValues[at + i] - level[i] - stray[i];
        fresh[i] = innovation;
        curveInnovations[at + i] = innovation;
        slope[i] += gain1 * innovation;
        level[i] += gain0 * innovation + gap * slope[i];
        stray[i] = rho * (stray[i] + gain2 * innovation);
        coefficients[i] += innovation * pull;
        double[] row = information[i];
        double weighted = innovation * f;
        for (int j = 0; j <= i; j++) {
          row[j] += weighted * fresh[j];
        }
      }
    }
    if (!Cholesky.factoriseInPlace(information)) {
      return Double.NaN;
    }
    coefficientPrecision = Cholesky.ofFactor(information);
    coefficientPrecision.solve(coefficients);
    return coefficientPrecision.logDet();
  }

  /**
   * The backward pass, which fills the next predictor and the scores. Returns the predictor's
   * squared Mahalanobis distance from 0 under its prior.
   */
  double smooth(double[] next) {
    double r0 = 0;
    double r1 = 0;
    double r2 = 0;
    double distance = 0;
    for (int cell = cells.size - 1; cell >= 0; cell--) {
      double seasonal = 0;
      for (int i = 0, at = cell * curves; i < curves; i++) {
        seasonal += curveInnovations[at + i] * coefficients[i];
      }
      r1 += cells.gaps[cell] * r0;
      r2 *= kept[cell];
      double c0 = covariance0[cell];
      double c1 = covariance1[cell];
      double c2 = covariance2[cell];
      double residual = surprise[cell] - precision[cell] * (seasonal + c0 * r0 + c1 * r1 + c2 * r2);
      r0 += residual;
      r2 += residual;
      scores[cell] = r0;
      next[cell] = predicted[cell] + seasonal + c0 * r0 + c1 * r1 + c2 * r2;
      distance += residual * next[cell];
    }
    return distance;
  }

  private void setMemory(double memory) {
    for (int cell = 0; cell < cells.size && memory != keptMemory; cell++) {
      double gap = cells.gaps[cell];
      kept[cell] =
          cell > 0 && gap == cells.gaps[cell - 1] ? kept[cell - 1] : FastMath.exp(-gap / memory);
    }
    keptMemory = memory;
  }
}
