package org.changebound.study.bound.covering;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.numeric.Matrices;
import org.changebound.study.bound.shift.BoundTables;

/**
 * The covering ellipsoid of a working set, scaled, waiting to be checked against the rest of H.
 *
 * @param weights each member's share of the dual solution
 * @param gap from logDet down to the value of that dual solution
 * @param stalled whether rounding stopped the solve short of its target
 * @param neighbours vectors near the members that the ellipsoid misses
 */
public record CandidateEllipsoid(
    WorkingSet workingSet,
    double[] weights,
    double[][] matrix,
    double logDet,
    double gap,
    boolean stalled,
    int[][] neighbours) {
  // Enlarging a solution by this much lets a scan tell a true violation from rounding.
  private static final double MARGIN = 5e-10;

  // A scan's worst violations mostly lie in one direction. Each member constrains the ellipsoid in
  // a direction of its own, so the members' neighbours make better additions.
  private static final int NEIGHBOURS_PER_PARAMETER = 3;
  private static final int ADDED_PER_PARAMETER = 4;

  // Only the members of most weight are kept. Their number grows, or the rounds could cycle.
  private static final int FIRST_KEPT_PER_PARAMETER = 6;
  private static final int ROUNDS_PER_GROWTH = 2;
  // With 20 changes, a solve on so many takes about 100 MB.
  private static final int MOST_KEPT = 1500;

  static CandidateEllipsoid of(
      BoundTables tables,
      WorkingSet members,
      PrimalDualSolver.Solution solution,
      double targetGap,
      Heartbeat heartbeat) {
    double[][] matrix = Matrices.scaled(solution.matrix(), 1 + MARGIN);
    var check = new CoverCheck(tables, matrix);
    Set<int[]> known = WorkingSet.setOf(Arrays.stream(members.positions()));
    List<int[]> neighbours = new ArrayList<>();
    for (int member : byWeight(solution.weights())) {
      heartbeat.beat();
      if (neighbours.size() < NEIGHBOURS_PER_PARAMETER * matrix.length) {
        check
            .violationNear(members.positions()[member], known)
            .filter(known::add)
            .ifPresent(neighbours::add);
      }
    }
    double cost = matrix.length * FastMath.log1p(MARGIN);
    return new CandidateEllipsoid(
        members,
        solution.weights(),
        matrix,
        solution.logDet() + cost,
        solution.gap() + cost,
        solution.gap() > targetGap,
        neighbours.toArray(int[][]::new));
  }

  /** The next working set: the members that matter, and the most telling of the violations. */
  public WorkingSet extend(Violations violations) {
    int perParameter = FIRST_KEPT_PER_PARAMETER + workingSet.round() / ROUNDS_PER_GROWTH;
    int kept = Math.min(MOST_KEPT, perParameter * matrix.length);
    Stream<int[]> added =
        Stream.concat(Arrays.stream(neighbours), violations.worstFirst())
            .limit((long) ADDED_PER_PARAMETER * matrix.length);
    return new WorkingSet(
        WorkingSet.distinct(Stream.concat(membersByWeight().limit(kept), added)),
        workingSet.round() + 1,
        matrix);
  }

  /** The members by their dual weight, the most binding constraint first. */
  Stream<int[]> membersByWeight() {
    return byWeight(weights).stream().map(member -> workingSet.positions()[member]);
  }

  private static List<Integer> byWeight(double[] weights) {
    return IntStream.range(0, weights.length)
        .boxed()
        .sorted(Comparator.comparingDouble(member -> -weights[member]))
        .toList();
  }
}
