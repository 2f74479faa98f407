package org.changebound.study.bound.covering;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.changebound.base.Heartbeat;
import org.changebound.model.Parameter;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.CoordinateAscent;
import org.changebound.study.bound.shift.ShiftSpace;
import org.changebound.study.bound.shift.ShiftedBound;

/**
 * Tests B &gt; R(h). With M = (B - R0)^-1 that is S &gt; G^T M G, a Cholesky factorisation of size
 * K instead of 2K + 1.
 */
final class CoverCheck {
  // A vector fails rung l if its R(h) is not under B times 1 + 1e-9 * 2^(l/8). Rung 0 is B itself.
  private static final int RUNGS = 384;
  private static final int RUNGS_UNDER_A_TENTH = 212;
  private static final int MAX_CLIMBS = 12;
  private static final int POWER_STEPS = 4;

  private final ShiftSpace space;
  private final ShiftedBound bound;
  // Most vectors pass rung 0, so it has its own R(h), which can reuse its last factorisation.
  private final ShiftedBound onRungZero;
  private final CoordinateAscent climber;
  private final double[][] candidate;
  private final double[][][] metrics = new double[RUNGS][][];

  CoverCheck(BoundTables tables, double[][] candidate) {
    this.candidate = candidate;
    space = ShiftSpace.of(tables);
    bound = new ShiftedBound(tables);
    onRungZero = new ShiftedBound(tables);
    climber = new CoordinateAscent(tables);
  }

  /** The factor by which B is enlarged on a rung. Past the last rung none is known to suffice. */
  static double enlargement(int rung) {
    if (rung >= RUNGS) {
      return Double.POSITIVE_INFINITY;
    }
    return rung == 0 ? 1 : 1 + 1e-9 * FastMath.pow(2, rung / 8.0);
  }

  /** M for one rung. */
  private double[][] metric(int rung) {
    if (metrics[rung] == null) {
      double[][] excess = Matrices.scaled(candidate, enlargement(rung));
      for (Parameter rate : Parameter.rates(space.model())) {
        excess[rate.index()][rate.index()] -= 1;
      }
      String fault = "the candidate ellipsoid does not cover its own working set";
      metrics[rung] =
          Cholesky.consuming(excess).orElseThrow(() -> new ArithmeticException(fault)).inverse();
    }
    return metrics[rung];
  }

  boolean covers(int[] positions) {
    return onRungZero.at(positions).isUnder(metric(0));
  }

  /** The highest rung that a vector fails, or -1 if it passes the given one. */
  int level(int[] positions, int least) {
    if (bound.at(positions).isUnder(metric(least))) {
      return -1;
    }
    int failed = least;
    int passed = RUNGS;
    while (passed - failed > 1) {
      int middle = (failed + passed) / 2;
      if (bound.isUnder(metric(middle))) {
        passed = middle;
      } else {
        failed = middle;
      }
    }
    return failed;
  }

  /**
   * Climbs from the worst of the vectors that differ from one by a step in one shift. Empty if each
   * of those is covered or known.
   */
  Optional<int[]> violationNear(int[] positions, Set<int[]> known) {
    int[] worst = null;
    int toBeat = 0;
    for (int k = 0; k < positions.length; k++) {
      for (int step = -1; step <= 1 && toBeat < RUNGS; step += 2) {
        int[] neighbour = positions.clone();
        neighbour[k] += step;
        boolean inside = neighbour[k] >= 0 && neighbour[k] < space.side();
        int level = inside && !known.contains(neighbour) ? level(neighbour, toBeat) : -1;
        if (level >= 0) {
          worst = neighbour;
          toBeat = level + 1;
        }
      }
    }
    return Optional.ofNullable(worst).map(this::climbFromViolation);
  }

  /** As {@link #climb}, starting in the direction in which the vector's R(h) most exceeds B. */
  private int[] climbFromViolation(int[] positions) {
    for (int climbs = 0; climbs < MAX_CLIMBS; climbs++) {
      double[][] metric = metric(Math.min(level(positions, 0) + 1, RUNGS - 1));
      if (!bound.at(positions).isUnder(metric)
          || !climber.climb(bound.nearestDirection(metric), positions, 0, positions.length)) {
        break;
      }
    }
    return positions;
  }

  /**
   * Alternating maximisation from a seeded start: the vector that most exceeds B in a direction,
   * then the direction in which that vector most exceeds B.
   */
  int[] climb(long seed, Heartbeat heartbeat) {
    var random = new SplitMix64(seed);
    int[] positions = new int[space.model().changes()];
    Arrays.setAll(positions, k -> random.nextInt(space.side()));
    // High rungs lead to the largest violations, and low ones to the last small ones.
    double[][] metric = metric(random.nextInt(RUNGS_UNDER_A_TENTH / 2, RUNGS_UNDER_A_TENTH));
    double[] direction = new double[metric.length];
    Arrays.setAll(direction, i -> (random.nextDouble() - 0.5) * Math.sqrt(metric[i][i]));
    for (int climbs = 0; climbs < MAX_CLIMBS; climbs++) {
      heartbeat.beat();
      if (!climber.climb(direction, positions, 0, positions.length) && climbs > 0) {
        break;
      }
      for (int step = 0; step < POWER_STEPS; step++) {
        double[] pulled = bound.at(positions).gainTimes(direction);
        Arrays.setAll(direction, i -> Matrices.dot(metric[i], pulled, pulled.length));
        double norm = Math.sqrt(Matrices.dot(direction, pulled, pulled.length));
        Arrays.setAll(direction, i -> direction[i] / norm);
      }
    }
    return positions;
  }
}
