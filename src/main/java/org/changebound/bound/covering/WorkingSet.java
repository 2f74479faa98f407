package org.changebound.bound.covering;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Pulse;
import org.changebound.bound.shift.BandedBound;
import org.changebound.bound.shift.BoundTables;
import org.changebound.bound.shift.ShiftSpace;
import org.changebound.bound.shift.ShiftedBound;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.numeric.Cholesky;
import org.changebound.numeric.Matrices;

/**
 * The few h-vectors on which the covering ellipsoid is solved; all that a resumed solve needs.
 *
 * @param round how many times H has been scanned
 * @param previous the last round's matrix, from which a search goes on; no rows if there is none
 */
public record WorkingSet(int[][] positions, int round, double[][] previous) {
  private static final double CERTIFIED_GAP = 2e-8;
  // A search has no certificate, so more digits would be wasted.
  private static final double SEARCH_GAP = 1e-4;
  // A search ends with a round that adds less than this to the log determinant.
  private static final double LEAST_GAIN = 2e-5;
  private static final int MAX_SEARCH_ROUNDS = 16;

  public static WorkingSet startingFrom(int[][] vectors) {
    return new WorkingSet(distinct(Arrays.stream(vectors)), 0, new double[0][]);
  }

  static int[][] distinct(Stream<int[]> vectors) {
    Set<int[]> distinct = new TreeSet<>(Arrays::compare);
    vectors.forEach(distinct::add);
    return distinct.toArray(int[][]::new);
  }

  public Candidate solve(BoundTables tables, Pulse pulse) {
    var bound = new ShiftedBound(tables);
    boolean swept = ShiftSpace.of(tables).swept();
    double target = swept ? CERTIFIED_GAP : SEARCH_GAP;
    var solution =
        swept
            ? new LogDetBarrier(
                    Arrays.stream(positions).map(at -> bound.at(at).matrix()).toList(), pulse)
                .solve(target)
            : solveForSearch(tables.model(), bound, pulse);
    // A margin lets a scan tell a true violation from rounding. The gap pays for it.
    int size = tables.model().dimension();
    double margin = target / size;
    double cost = size * FastMath.log1p(margin);
    double logDet = solution.logDet() + cost;
    return new Candidate(
        this,
        solution.weights(),
        Matrices.scaled(solution.matrix(), 1 + margin),
        logDet,
        solution.gap() + cost,
        !swept && (round >= MAX_SEARCH_ROUNDS || logDet - previousLogDet() < LEAST_GAIN));
  }

  private double previousLogDet() {
    return previous.length == 0
        ? Double.NEGATIVE_INFINITY
        : Cholesky.consuming(Matrices.scaled(previous, 1)).orElseThrow().logDet();
  }

  LogDetBarrier.Solution solveForSearch(Model model, ShiftedBound bound, Pulse pulse) {
    int[] places = Parameter.all(model).stream().mapToInt(BandedBound::placeOf).toArray();
    int[] indices = new int[places.length];
    IntStream.range(0, places.length).forEach(i -> indices[places[i]] = i);
    var found =
        new PrimalDualSolver(
                Arrays.stream(positions).map(at -> bound.at(at).banded()).toList(), pulse)
            .solve(
                reordered(
                    previous.length == 0 ? largestDiagonal(bound, places.length) : previous,
                    indices),
                SEARCH_GAP);
    return new LogDetBarrier.Solution(
        reordered(found.matrix(), places), found.logDet(), found.gap(), found.weights());
  }

  private double[][] largestDiagonal(ShiftedBound bound, int size) {
    double[][] largest = new double[size][size];
    for (int[] at : positions) {
      double[][] matrix = bound.at(at).matrix();
      IntStream.range(0, size).forEach(i -> largest[i][i] = Math.max(largest[i][i], matrix[i][i]));
    }
    return largest;
  }

  private static double[][] reordered(double[][] matrix, int[] order) {
    return Arrays.stream(order)
        .mapToObj(i -> Arrays.stream(order).mapToDouble(j -> matrix[i][j]).toArray())
        .toArray(double[][]::new);
  }
}
