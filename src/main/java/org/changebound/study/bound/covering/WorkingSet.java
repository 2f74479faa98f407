package org.changebound.study.bound.covering;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftedBound;

/**
 * The few h-vectors on which the covering ellipsoid is solved.
 *
 * @param round how many times H has been scanned
 * @param previous the last round's matrix, from which the solve starts; no rows if there is none
 */
public record WorkingSet(int[][] positions, int round, double[][] previous) {
  public static WorkingSet startingFrom(int[][] vectors) {
    return new WorkingSet(distinct(Arrays.stream(vectors)), 0, new double[0][]);
  }

  static int[][] distinct(Stream<int[]> vectors) {
    return setOf(vectors).toArray(int[][]::new);
  }

  static Set<int[]> setOf(Stream<int[]> vectors) {
    Set<int[]> distinct = new TreeSet<>(Arrays::compare);
    vectors.forEach(distinct::add);
    return distinct;
  }

  public CandidateEllipsoid solve(BoundTables tables, double targetGap, Heartbeat heartbeat) {
    var bound = new ShiftedBound(tables);
    double[][] guess =
        previous.length == 0 ? largestDiagonal(bound, tables.model().dimension()) : previous;
    var solver =
        new PrimalDualSolver(
            Arrays.stream(positions).map(at -> bound.at(at).inverse()).toList(), heartbeat);
    return CandidateEllipsoid.of(
        tables, this, solver.solve(guess, targetGap), targetGap, heartbeat);
  }

  private double[][] largestDiagonal(ShiftedBound bound, int size) {
    double[][] largest = new double[size][size];
    for (int[] at : positions) {
      double[][] matrix = bound.at(at).matrix();
      IntStream.range(0, size).forEach(i -> largest[i][i] = Math.max(largest[i][i], matrix[i][i]));
    }
    return largest;
  }
}
