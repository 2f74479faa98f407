package org.changebound.bound.covering;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Pulse;
import org.changebound.bound.shift.BoundTables;
import org.changebound.bound.shift.ShiftSpace;
import org.changebound.bound.shift.ShiftedBound;
import org.changebound.numeric.Matrices;

/**
 * The few h-vectors on which the covering ellipsoid is solved; all that a resumed solve needs.
 *
 * @param round how many times H has been scanned
 */
public record WorkingSet(int[][] positions, int round) {
  private static final double CERTIFIED_GAP = 2e-8;
  // A search has no certificate, so more digits would be wasted.
  private static final double SEARCH_GAP = 1e-4;
  private static final int MAX_SEARCH_ROUNDS = 16;

  public static WorkingSet startingFrom(int[][] vectors) {
    return of(Arrays.stream(vectors), 0);
  }

  static WorkingSet of(Stream<int[]> vectors, int round) {
    Set<int[]> distinct = new TreeSet<>(Arrays::compare);
    vectors.forEach(distinct::add);
    return new WorkingSet(distinct.toArray(int[][]::new), round);
  }

  public Candidate solve(BoundTables tables, Pulse pulse) {
    var bound = new ShiftedBound(tables);
    boolean swept = ShiftSpace.of(tables).swept();
    double target = swept ? CERTIFIED_GAP : SEARCH_GAP;
    var solution =
        new LogDetBarrier(Arrays.stream(positions).map(at -> bound.at(at).matrix()).toList(), pulse)
            .solve(target);
    // A margin lets a scan tell a true violation from rounding. The gap pays for it.
    int size = tables.model().dimension();
    double margin = target / size;
    double cost = size * FastMath.log1p(margin);
    return new Candidate(
        this,
        solution.weights(),
        Matrices.scaled(solution.matrix(), 1 + margin),
        solution.logDet() + cost,
        solution.gap() + cost,
        !swept && round >= MAX_SEARCH_ROUNDS);
  }
}
