package org.changebound.bound.covering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.changebound.base.Pulse;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;

/**
 * Minimises log det B subject to B &gt;= R for each of a few matrices R.
 *
 * <p>This is the barrier method for the convex form: maximise log det X + mu sum log det(R^-1 - X),
 * with X = B^-1. Each Newton step is taken in coordinates where X is the identity. No R is ever
 * inverted, as one can be singular to rounding: the multiplier (R^-1 - I)^-1 equals (I - R)^-1 - I.
 */
final class LogDetBarrier {
  private static final double MU_FACTOR = 0.15;
  private static final int MAX_STEPS = 600;

  /**
   * A strictly feasible B with its certificate.
   *
   * @param gap the dual value's distance from logDet
   * @param weights each constraint's share of the dual solution; they sum to about the dimension
   */
  record Solution(double[][] matrix, double logDet, double gap, double[] weights) {}

  /** X = whitening^T whitening, with the Cholesky factor of each I - R in those coordinates. */
  private record Iterate(double[][] whitening, List<Cholesky> slacks, double logSlacks) {
    double merit(double mu) {
      return Cholesky.ofFactor(whitening).logDet() + mu * logSlacks;
    }
  }

  private final List<double[][]> constraints;
  private final int size;
  private final Pulse pulse;

  LogDetBarrier(List<double[][]> constraints, Pulse pulse) {
    this.constraints = constraints;
    this.pulse = pulse;
    size = constraints.get(0).length;
  }

  Solution solve(double targetGap) {
    Iterate current = start();
    double mu = 1.0 / constraints.size();
    for (int steps = 0; steps < MAX_STEPS; steps++) {
      List<double[][]> multipliers = multipliers(current);
      double[][] total = new double[size][size];
      double[] weights = new double[multipliers.size()];
      double complementarity = 0;
      for (int c = 0; c < weights.length; c++) {
        Matrices.addScaled(total, mu, multipliers.get(c));
        weights[c] = mu * Arrays.stream(Matrices.diagonal(multipliers.get(c))).sum();
        complementarity += weights[c] + mu * size;
      }
      Optional<Cholesky> dual = Cholesky.consuming(Matrices.scaled(total, 1));
      if (dual.isPresent()) {
        double gap = complementarity - dual.get().logDet() - size;
        if (gap < targetGap) {
          return solution(current, gap, weights);
        }
      }

      Cholesky hessian = hessian(multipliers, mu);
      double[][] gradient = Matrices.identity(size);
      Matrices.addScaled(gradient, -1, total);
      double[][] direction = newtonDirection(hessian, gradient);
      boolean centred = Matrices.inner(gradient, direction) < mu;
      // Lowering mu further than the gap needs would only cost digits.
      if (centred && mu * size * constraints.size() > targetGap / 2) {
        // With the old mu's Hessian, this step follows the tangent of the central path.
        Matrices.addScaled(gradient, 1 - MU_FACTOR, total);
        direction = newtonDirection(hessian, gradient);
        mu *= MU_FACTOR;
      }
      current = lineSearch(current, direction, mu);
    }
    throw new ArithmeticException("the covering ellipsoid did not converge");
  }

  /** A diagonal B that is twice what any constraint could need. */
  private Iterate start() {
    double[][] whitening = new double[size][size];
    for (int i = 0; i < size; i++) {
      double largest = 0;
      for (double[][] constraint : constraints) {
        largest = Math.max(largest, constraint[i][i]);
      }
      whitening[i][i] = 1 / Math.sqrt(2 * size * largest);
    }
    return iterate(whitening).orElseThrow();
  }

  private Optional<Iterate> iterate(double[][] whitening) {
    List<Cholesky> slacks = new ArrayList<>();
    double logSlacks = 0;
    for (double[][] constraint : constraints) {
      pulse.beat();
      double[][] slack = Matrices.identity(size);
      double[][] half = Matrices.timesTranspose(whitening, constraint);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
          slack[i][j] -= Matrices.dot(half[i], whitening[j], size);
        }
      }
      Optional<Cholesky> factor = Cholesky.consuming(slack);
      if (factor.isEmpty()) {
        return Optional.empty();
      }
      slacks.add(factor.get());
      logSlacks += factor.get().logDet();
    }
    return Optional.of(new Iterate(whitening, slacks, logSlacks));
  }

  private List<double[][]> multipliers(Iterate current) {
    double[][] identity = Matrices.identity(size);
    List<double[][]> multipliers = new ArrayList<>();
    for (Cholesky slack : current.slacks) {
      double[][] multiplier = slack.inverse();
      Matrices.addScaled(multiplier, -1, identity);
      multipliers.add(multiplier);
    }
    return multipliers;
  }

  /** The Cholesky factor of D -> D + mu sum Z D Z, on the lower triangle of a symmetric D. */
  private Cholesky hessian(List<double[][]> multipliers, double mu) {
    int unknowns = size * (size + 1) / 2;
    // Laid out by entry, so that each sum over the constraints is one dot product.
    double[][][] entries = new double[size][size][multipliers.size()];
    for (int c = 0; c < multipliers.size(); c++) {
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          entries[i][j][c] = multipliers.get(c)[i][j];
        }
      }
    }
    double[][] hessian = new double[unknowns][unknowns];
    for (int i = 0, row = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, row++) {
        pulse.beat();
        for (int k = 0, column = 0; column <= row; k++) {
          for (int l = 0; l <= k && column <= row; l++, column++) {
            hessian[row][column] =
                mu
                    * (Matrices.dot(entries[i][k], entries[j][l], multipliers.size())
                        + Matrices.dot(entries[i][l], entries[j][k], multipliers.size()));
          }
        }
        hessian[row][row] += i == j ? 2 : 1;
      }
    }
    return Cholesky.consuming(hessian)
        .orElseThrow(
            () -> new ArithmeticException("the covering ellipsoid's Newton system is singular"));
  }

  private double[][] newtonDirection(Cholesky hessian, double[][] gradient) {
    double[] packed = new double[size * (size + 1) / 2];
    for (int i = 0; i < size; i++) {
      System.arraycopy(gradient[i], 0, packed, i * (i + 1) / 2, i + 1);
    }
    hessian.solve(packed);
    double[][] direction = new double[size][size];
    for (int i = 0, at = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, at++) {
        direction[i][j] += packed[at];
        direction[j][i] += packed[at];
      }
    }
    return direction;
  }

  private Iterate lineSearch(Iterate current, double[][] direction, double mu) {
    // Near the end a true gain is smaller than the rounding of the merit.
    double acceptable = current.merit(mu) - 1e-13;
    for (double length = 1; length > 1e-12; length /= 2) {
      double[][] moved = Matrices.identity(size);
      Matrices.addScaled(moved, length, direction);
      if (Cholesky.factoriseInPlace(moved)) {
        Optional<Iterate> next =
            iterate(
                Matrices.timesTranspose(
                    Matrices.transpose(moved), Matrices.transpose(current.whitening)));
        if (next.isPresent() && next.get().merit(mu) > acceptable) {
          return next.get();
        }
      }
    }
    return current;
  }

  private Solution solution(Iterate current, double gap, double[] weights) {
    Cholesky inverse = Cholesky.ofFactor(Matrices.transpose(current.whitening));
    return new Solution(inverse.inverse(), -inverse.logDet(), gap, weights);
  }
}
