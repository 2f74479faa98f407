package org.changebound.bound.covering;

import java.util.Arrays;
import java.util.List;
import org.changebound.base.Pulse;
import org.changebound.bound.shift.BandedBound;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;

/**
 * The problem of {@link LogDetBarrier}, for the hundreds of constraints that a search collects: in
 * some twenty steps where that takes a hundred, but to fewer digits.
 *
 * <p>It maximises log det X subject to S = P - V X V &gt;= 0 for each banded R(h)^-1 = V^-1 P V^-1,
 * and keeps a multiplier Y beside each slack S. The direction is that of Helmberg, Rendl, Vanderbei
 * and Wolkowicz, SIAM J. Optim. 6 (1996). All matrices are in the order of time.
 */
final class PrimalDualSolver {
  private static final int MAX_STEPS = 200;
  // A step goes at most this share of the way to the boundary.
  private static final double REACH = 0.9;
  private static final double SHORTENING = 0.85;
  private static final double LEAST_CENTRING = 0.2;
  // A start keeps at least this share of X away from every constraint.
  private static final double LEAST_MARGIN = 1e-3;

  private final List<BandedBound> constraints;
  private final int size;
  private final Pulse pulse;
  private final double[][] x;
  private final double[][][] multipliers;
  private final double[][][] slackInverses;
  private final double[][] scratch;

  PrimalDualSolver(List<BandedBound> constraints, Pulse pulse) {
    this.constraints = constraints;
    this.pulse = pulse;
    size = constraints.get(0).v().length;
    x = new double[size][size];
    multipliers = new double[constraints.size()][][];
    slackInverses = new double[constraints.size()][][];
    scratch = new double[size][size];
  }

  /** Starts from a guess at B, such as the solution before the last constraints were added. */
  LogDetBarrier.Solution solve(double[][] guess, double targetGap) {
    start(factorOf(Matrices.scaled(guess, 1)).inverse());
    var system = new NewtonSystem(size, constraints.size());
    double centring = 0.5;
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      Cholesky factor = factorOf(Matrices.scaled(x, 1));
      double[][] b = factor.inverse();
      double[][] dual = new double[size][size];
      double[][] pull = new double[size][size];
      double[] weights = new double[constraints.size()];
      double complementarity = 0;
      for (int c = 0; c < weights.length; c++) {
        pulse.beat();
        BandedBound constraint = constraints.get(c);
        double[][] slack = constraint.slack(x, scratch);
        complementarity += Matrices.inner(slack, multipliers[c]);
        slackInverses[c] = factorOf(slack).triangularInverse();
        double[][] scaledInverse = constraint.between(slackInverses[c]);
        double[][] scaledMultiplier = constraint.between(multipliers[c]);
        system.set(c, scaledInverse, scaledMultiplier);
        Matrices.addScaled(pull, 1, scaledInverse);
        Matrices.addScaled(dual, 1, scaledMultiplier);
        weights[c] = Matrices.inner(scaledMultiplier, x);
      }
      double dualLogDet =
          Cholesky.consuming(Matrices.scaled(dual, 1))
              .map(Cholesky::logDet)
              .orElse(Double.NEGATIVE_INFINITY);
      double gap =
          complementarity + Arrays.stream(weights).sum() - size - dualLogDet - factor.logDet();
      if (gap < targetGap) {

        return new LogDetBarrier.Solution(b, -factor.logDet(), gap, weights);
      }
      double mu = Math.max(centring * complementarity, targetGap / 4) / (size * weights.length);
      double[][] gradient = Matrices.scaled(b, 1);
      Matrices.addScaled(gradient, -mu, pull);
      double shortfall = 1 - step(system.solve(b, gradient, pulse), mu);
      centring = Math.max(LEAST_CENTRING, shortfall * shortfall);
    }
    throw new ArithmeticException("the covering ellipsoid did not converge");
  }

  /**
   * Shrinks X until it is inside, by as much again, and puts the multipliers in balance with it.
   */
  private void start(double[][] guess) {
    double excess = LEAST_MARGIN;
    while (!isInside(Matrices.scaled(guess, 1 / (1 + excess / 2)))) {
      excess *= 2;
      if (Double.isInfinite(excess)) {
        throw new ArithmeticException("no ellipsoid covers the working set");
      }
    }
    Matrices.addScaled(x, 1 / (1 + excess), guess);
    double total = 0;
    for (int c = 0; c < multipliers.length; c++) {
      multipliers[c] = factorOf(constraints.get(c).slack(x, scratch)).triangularInverse();
      total += Matrices.inner(constraints.get(c).between(multipliers[c]), x);
    }
    double mu = size / total;
    Arrays.setAll(multipliers, c -> Matrices.scaled(multipliers[c], mu));
  }

  private boolean isInside(double[][] trial) {
    return constraints.stream()
        .allMatch(each -> Cholesky.factoriseInPlace(each.slack(trial, scratch)));
  }

  /** Moves X and the multipliers as far as each may go, and returns the shorter length. */
  private double step(double[][] direction, double mu) {
    double[][][] changes = new double[multipliers.length][][];
    double dualLength = 1;
    for (int c = 0; c < changes.length; c++) {
      pulse.beat();
      double[][] turn =
          Matrices.timesTranspose(
              slackInverses[c],
              Matrices.timesTranspose(multipliers[c], constraints.get(c).between(direction)));
      double[][] change = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          change[i][j] =
              mu * slackInverses[c][i][j] - multipliers[c][i][j] + (turn[i][j] + turn[j][i]) / 2;
        }
      }
      changes[c] = change;
      dualLength = longest(multipliers[c], change, dualLength);
    }
    double primalLength = primalLength(direction);

    Matrices.addScaled(x, primalLength, direction);
    for (int c = 0; c < changes.length; c++) {
      Matrices.addScaled(multipliers[c], dualLength, changes[c]);
    }
    return Math.min(primalLength, dualLength);
  }

  private double primalLength(double[][] direction) {
    double length = longest(x, direction, 1);
    double[][] backwards = Matrices.scaled(direction, -1);
    double[][] slack = new double[size][size];
    for (BandedBound constraint : constraints) {
      length = longest(constraint.slack(x, slack), constraint.between(backwards), length);
    }
    return length;
  }

  /** Shortens a step until it leaves a matrix well positive definite. */
  private double longest(double[][] matrix, double[][] change, double most) {
    for (double length = most; length > 1e-30; length *= SHORTENING) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          scratch[i][j] = REACH * matrix[i][j] + length * change[i][j];
        }
      }
      if (Cholesky.factoriseInPlace(scratch)) {
        return length;
      }
    }
    return 0;
  }

  private static Cholesky factorOf(double[][] matrix) {
    return Cholesky.consuming(matrix)
        .orElseThrow(
            () -> new ArithmeticException("the covering ellipsoid has left its constraints"));
  }
}
