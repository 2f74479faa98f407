package org.changebound.study.bound.covering;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;

/**
 * Minimises log det B subject to B &gt;= R, for each of up to some thousand matrices R.
 *
 * <p>With X = B^-1 that is convex: maximise log det X, while each slack S = R^-1 - X stays positive
 * definite. This interior-point method keeps a multiplier Z beside each slack, and steps towards S
 * Z = mu I and X sum Z = I for a falling mu. The direction is that of Helmberg, Rendl, Vanderbei
 * and Wolkowicz, SIAM J. Optim. 6 (1996).
 *
 * <p>Any positive semidefinite Z are feasible for the dual problem, so every iterate has a
 * certified gap. The Z are not derived from the slacks, which lose their digits as they near 0.
 */
final class PrimalDualSolver {
  // A solve usually takes 10 to 30.
  private static final int MAX_STEPS = 100;
  // A step goes at most this share of the way to the boundary.
  private static final double REACH = 0.95;
  private static final double SHORTENING = 0.9;
  // The centring parameter, the share of mu that a step aims at: its first and its least value.
  private static final double FIRST_CENTRING = 0.5;
  private static final double LEAST_CENTRING = 0.2;

  /**
   * A B that is strictly above every R.
   *
   * @param gap how far logDet is above the dual solution's value, and so at most above the minimum
   * @param weights each constraint's share of the dual solution; they sum to about the dimension
   */
  record Solution(double[][] matrix, double logDet, double gap, double[] weights) {}

  /** An iterate's solution, with the sum of its Z and the sum of its tr(S Z). */
  private record Assessment(Solution solution, double[][] dual, double complementarity) {}

  private final List<double[][]> inverses;
  private final int size;
  private final Heartbeat heartbeat;
  private final double[][] x;
  private final double[][][] multipliers;
  private final double[][][] slackInverses;
  // Of the multipliers, in the step in hand.
  private final double[][][] changes;
  private final double[][] slack;
  private final double[][] scratch;

  /** Takes the lower triangle of each R^-1. */
  PrimalDualSolver(List<double[][]> inverses, Heartbeat heartbeat) {
    this.inverses = inverses;
    this.heartbeat = heartbeat;
    size = inverses.get(0).length;
    x = new double[size][size];
    multipliers = new double[inverses.size()][][];
    slackInverses = new double[inverses.size()][][];
    changes = new double[inverses.size()][size][size];
    slack = new double[size][size];
    scratch = new double[size][size];
  }

  /**
   * Starts from a guess at B, such as the solution before the last constraints were added. Where
   * rounding stops it short of the target, it returns the iterate of least gap.
   */
  Solution solve(double[][] guess, double targetGap) {
    start(guess, targetGap);
    var system = new NewtonSystem(size, heartbeat);
    Assessment now = assess().orElseThrow(PrimalDualSolver::uncoverable);
    Solution best = now.solution;
    double centring = FIRST_CENTRING;
    for (int steps = 0; steps < MAX_STEPS && best.gap > targetGap; steps++) {
      // Lowering mu further than the target needs would only cost digits.
      double mu =
          Math.max(centring * now.complementarity, targetGap / 2) / (size * multipliers.length);
      Optional<double[][]> direction = direction(system, now, mu);
      if (direction.isEmpty()) {
        break;
      }
      double shortfall = 1 - step(direction.get(), mu);
      centring = Math.max(LEAST_CENTRING, shortfall * shortfall);
      Optional<Assessment> next = assess();
      if (next.isEmpty()) {
        break;
      }
      now = next.get();
      best = now.solution.gap < best.gap ? now.solution : best;
    }
    return best;
  }

  /** Shrinks X until it is inside, then by as much again, and balances the multipliers with it. */
  private void start(double[][] guess, double leastShrinkage) {
    double[][] inverse = factorOf(guess).orElseThrow(PrimalDualSolver::uncoverable).inverse();
    double shrinkage = leastShrinkage;
    for (int c = 0; c < multipliers.length; c++) {
      while (!Cholesky.factoriseInPlace(
          slack(c, Matrices.scaled(inverse, 1 / (1 + shrinkage / 2))))) {
        shrinkage *= 1.5;
        if (Double.isInfinite(shrinkage)) {
          throw uncoverable();
        }
      }
    }
    Matrices.addScaled(x, 1 / (1 + shrinkage), inverse);
    double total = 0;
    for (int c = 0; c < multipliers.length; c++) {
      multipliers[c] =
          Cholesky.consuming(slack(c, x))
              .orElseThrow(PrimalDualSolver::uncoverable)
              .triangularInverse();
      total += Matrices.inner(multipliers[c], x);
    }
    double mu = size / total;
    Arrays.setAll(multipliers, c -> Matrices.scaled(multipliers[c], mu));
  }

  /** Inverts the slacks, and finds the gap. Empty if rounding has made the iterate infeasible. */
  private Optional<Assessment> assess() {
    double[][] dual = new double[size][size];
    double[] weights = new double[multipliers.length];
    double complementarity = 0;
    for (int c = 0; c < weights.length; c++) {
      heartbeat.beat();
      complementarity += Matrices.inner(slack(c, x), multipliers[c]);
      if (!Cholesky.factoriseInPlace(slack)) {
        return Optional.empty();
      }
      slackInverses[c] = Cholesky.ofFactor(slack).triangularInverse();
      Matrices.addScaled(dual, 1, multipliers[c]);
      weights[c] = Matrices.inner(multipliers[c], x);
    }
    Cholesky primalFactor = factorOf(x).orElse(null);
    Cholesky dualFactor = factorOf(dual).orElse(null);
    if (primalFactor == null || dualFactor == null) {
      return Optional.empty();
    }
    // The dual value is log det sum Z - sum tr(Z R^-1) + n, and R^-1 = S + X.
    double logDet = -primalFactor.logDet();
    double gap = logDet - dualFactor.logDet() + complementarity + Matrices.inner(dual, x) - size;
    return Optional.of(
        new Assessment(
            new Solution(primalFactor.inverse(), logDet, gap, weights), dual, complementarity));
  }

  /** Newton's step for X. Empty if rounding has made its system singular. */
  private Optional<double[][]> direction(NewtonSystem system, Assessment now, double mu) {
    double[][] gradient = Matrices.scaled(now.solution.matrix, 1);
    for (int c = 0; c < multipliers.length; c++) {
      system.add(slackInverses[c], multipliers[c]);
      Matrices.addScaled(gradient, -mu, slackInverses[c]);
    }
    system.add(now.solution.matrix, now.dual);
    return system.factorise() ? Optional.of(system.solve(gradient)) : Optional.empty();
  }

  /** Moves X and the multipliers as far as each may go, and returns the shorter length. */
  private double step(double[][] direction, double mu) {
    double[][] backwards = Matrices.scaled(direction, -1);
    double[][] turn = new double[size][size];
    double primalLength = longest(x, direction, 1);
    double dualLength = 1;
    for (int c = 0; c < changes.length; c++) {
      heartbeat.beat();
      Matrices.squareTimesTranspose(multipliers[c], direction, scratch);
      Matrices.squareTimesTranspose(slackInverses[c], scratch, turn);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          changes[c][i][j] =
              mu * slackInverses[c][i][j] - multipliers[c][i][j] + (turn[i][j] + turn[j][i]) / 2;
        }
      }
      dualLength = longest(multipliers[c], changes[c], dualLength);
      primalLength = longest(slack(c, x), backwards, primalLength);
    }
    Matrices.addScaled(x, primalLength, direction);
    for (int c = 0; c < changes.length; c++) {
      Matrices.addScaled(multipliers[c], dualLength, changes[c]);
    }
    return Math.min(primalLength, dualLength);
  }

  /** Shortens a step until it leaves a matrix well positive definite. */
  private double longest(double[][] matrix, double[][] change, double most) {
    for (double length = most; length > 1e-12; length *= SHORTENING) {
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

  /** One constraint's slack at some X, in an array that the next call reuses. */
  private double[][] slack(int constraint, double[][] at) {
    double[][] inverse = inverses.get(constraint);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        slack[i][j] = inverse[i][j] - at[i][j];
        slack[j][i] = slack[i][j];
      }
    }
    return slack;
  }

  private static Optional<Cholesky> factorOf(double[][] matrix) {
    return Cholesky.consuming(Matrices.scaled(matrix, 1));
  }

  private static ArithmeticException uncoverable() {
    return new ArithmeticException("rounding has left an R(h) that is not positive definite");
  }
}
