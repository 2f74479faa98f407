package org.changebound.study.bound;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.study.bound.covering.CandidateEllipsoid;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.bound.covering.DualityBracket;
import org.changebound.study.bound.covering.ShiftEllipse;
import org.changebound.study.bound.covering.Violations;
import org.changebound.study.bound.covering.WorkingSet;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftProfile;
import org.changebound.study.bound.shift.ShiftSpace;

/**
 * The tasks of one B*, for the supremum actor to order. A first scan of H finds each parameter's
 * largest R(h). Each round then solves the ellipsoid on a working set, and scans H for what it
 * misses.
 *
 * @param kept by an earlier run
 */
public record CoveringRounds(BoundTables tables, long blockSize, Checkpoint kept) {
  private static final int SEARCH_STARTS = 4096;
  private static final int STARTS_PER_TASK = 256;
  // A search has no certificate, so more digits would be wasted.
  private static final double SEARCH_GAP_PER_PARAMETER = 1e-5;
  private static final int MOST_SEARCH_ROUNDS = 16;
  private static final int MOST_ROUNDS = 100;

  // A solve aims at a share of the gap that is still open, as the next scan would undo more digits.
  // The last ones aim at a share of the final gap.
  private static final double SOLVER_SHARE_OF_GAP = 0.02;
  private static final double SOLVER_SHARE_OF_AIM = 0.2;

  /** What the supremum actor tells the point's other bounds. */
  public sealed interface Report {}

  /** The first scan's result, which {@link SingleFloor} needs too. */
  public record Scanned(BestShifts best) implements Report {}

  public record Began(Round round) implements Report {}

  public record Covered(BoundValue.Ellipsoid value) implements Report {}

  public record Failed(BoundFailure failure) implements Report {}

  record Solve(BoundTables tables, WorkingSet workingSet, double targetGap)
      implements BoundTask<CandidateEllipsoid> {
    @Override
    public CandidateEllipsoid run(Heartbeat heartbeat) {
      return workingSet.solve(tables, targetGap, heartbeat);
    }

    @Override
    public String describe() {
      return "the covering ellipsoid, round " + (workingSet.round() + 1);
    }
  }

  /** Checks a candidate against a block of H, or a block of search starts if H is too large. */
  record FindViolations(BoundTables tables, CandidateEllipsoid candidate, long from, long to)
      implements BoundTask<Violations> {
    @Override
    public Violations run(Heartbeat heartbeat) {
      return ShiftSpace.of(tables).swept()
          ? Violations.sweep(tables, candidate, from, to, heartbeat)
          : Violations.search(tables, candidate, from, to, heartbeat);
    }

    @Override
    public String describe() {
      return "the covering check of block " + from + "-" + (to - 1);
    }
  }

  /** The round that an earlier run left unfinished, if it came so far. */
  public Optional<Round> resumed() {
    return Round.keptIn(kept, tables.model());
  }

  public Stage<BestShifts> firstScan() {
    return ShiftBound.bestShiftsInBlocks(tables, blockSize);
  }

  public Stage<CandidateEllipsoid> solve(Round round) {
    double target =
        Math.max(
            aimedGap() * SOLVER_SHARE_OF_AIM,
            Math.min(round.bracket().gap(), 1) * SOLVER_SHARE_OF_GAP);
    return Stage.of(List.of(new Solve(tables, round.members(), target)));
  }

  public Stage<Violations> scan(CandidateEllipsoid candidate) {
    Stage.Block<Violations> check = (from, to) -> new FindViolations(tables, candidate, from, to);
    return swept()
        ? Stage.inBlocks(ShiftSpace.of(tables).size(), blockSize, check)
        : Stage.inBlocks(SEARCH_STARTS, STARTS_PER_TASK, check);
  }

  /** What follows from a round's scan: B*, another round, or a failure. */
  public Report after(Round round, CandidateEllipsoid candidate, Violations missed) {
    DualityBracket bracket = round.bracket().narrowedBy(candidate, missed, swept());
    boolean ended =
        bracket.gap() <= aimedGap()
            || (candidate.stalled() && missed.byCell().isEmpty())
            || round.number() >= (swept() ? MOST_ROUNDS : MOST_SEARCH_ROUNDS);
    if (!ended) {
      return new Began(new Round(round.bestShifts(), candidate.extend(missed), bracket));
    }
    if (bracket.matrix().length == 0) {
      return new Failed(
          new BoundFailure("the covering ellipsoid", "none was found that covers every R(h)", 1));
    }
    return new Covered(
        new BoundValue.Ellipsoid(
            bracket.answer(tables, candidate),
            round.number(),
            ShiftProfile.through(tables, round.bestShifts()),
            ShiftEllipse.inside(tables, candidate)));
  }

  /**
   * About the share of the work that comes before this round, fitted to random models. A sweep's
   * first scan costs as much as a round, and each digit of the gap but the last costs a round for
   * every six changes. A search takes under two rounds a digit, unless it has been slow so far, and
   * its first two cost half as much as the others.
   */
  double shareBefore(Round round) {
    int done = round.number() - 1;
    double digits = FastMath.log10(Math.min(round.bracket().gap(), 1) / aimedGap());
    double past = swept() ? done + 1 : Math.max(done - 1, done / 2.0);
    double toCome =
        swept()
            ? tables.model().changes() / 6.0 * (digits - 1)
            : Math.min((0.7 + 1.7 * digits) * Math.max(1, done / 4.0), MOST_SEARCH_ROUNDS - done);
    return past / (past + Math.max(toCome, 1));
  }

  private boolean swept() {
    return ShiftSpace.of(tables).swept();
  }

  private double aimedGap() {
    return swept() ? Covering.AIMED_GAP : SEARCH_GAP_PER_PARAMETER * tables.model().dimension();
  }
}
