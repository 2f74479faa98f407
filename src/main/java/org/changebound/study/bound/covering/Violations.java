package org.changebound.study.bound.covering;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.changebound.base.Heartbeat;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftSpace;

/**
 * Vectors whose R(h) a candidate fails to cover: the worst of each cell of a coarse partition of H.
 * That bounds their number, spreads them out, and makes merging blind to order and block size.
 */
public record Violations(Map<Integer, Violation> byCell) {
  private static final int CELLS = 1021;

  /** A vector with its rung on the ladder of {@link CoverCheck}; higher is worse. */
  public record Violation(int level, int[] positions) {}

  private static final Comparator<Violation> WORST_FIRST =
      Comparator.comparingInt((Violation violation) -> -violation.level)
          .thenComparing(Violation::positions, Arrays::compare);

  /** Checks every vector of a block of H. */
  public static Violations sweep(
      BoundTables tables, CandidateEllipsoid candidate, long from, long to, Heartbeat heartbeat) {
    var found = new Violations(new HashMap<>());
    var check = new CoverCheck(tables, candidate.matrix());
    ShiftSpace.of(tables).sweep(from, to, heartbeat, positions -> found.examine(check, positions));
    return found;
  }

  /** Climbs towards a violation from each of starts [from, to), for an H too large to sweep. */
  public static Violations search(
      BoundTables tables, CandidateEllipsoid candidate, long from, long to, Heartbeat heartbeat) {
    var found = new Violations(new HashMap<>());
    var check = new CoverCheck(tables, candidate.matrix());
    for (long start = from; start < to; start++) {
      long seed = ((long) candidate.workingSet().round() << 32) + start;
      found.examine(check, check.climb(seed, heartbeat));
    }
    return found;
  }

  public Violations merge(Violations other) {
    var merged = new Violations(new HashMap<>(byCell));
    other.byCell.values().forEach(merged::offer);
    return merged;
  }

  /** A factor on the candidate that makes it cover every vector that was examined. */
  double coveringFactor() {
    return CoverCheck.enlargement(
        1 + byCell.values().stream().mapToInt(Violation::level).max().orElse(-1));
  }

  Stream<int[]> worstFirst() {
    return byCell.values().stream().sorted(WORST_FIRST).map(Violation::positions);
  }

  private void examine(CoverCheck check, int[] positions) {
    if (check.covers(positions)) {
      return;
    }
    Violation known = byCell.get(cell(positions));
    int level = check.level(positions, known == null ? 0 : known.level);
    if (level >= 0) {
      offer(new Violation(level, positions.clone()));
    }
  }

  private void offer(Violation violation) {
    byCell.merge(
        cell(violation.positions), violation, (a, b) -> WORST_FIRST.compare(a, b) <= 0 ? a : b);
  }

  /** A hash of the half-octave in which each shift lies. */
  private static int cell(int[] positions) {
    int cell = 0;
    for (int position : positions) {
      cell = (cell * 37 + Long.numberOfLeadingZeros((position + 1L) * (position + 1L))) % CELLS;
    }
    return cell;
  }
}
