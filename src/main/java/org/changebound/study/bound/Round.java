package org.changebound.study.bound;

import java.util.Optional;
import org.changebound.model.Model;
import org.changebound.study.bound.covering.DualityBracket;
import org.changebound.study.bound.covering.WorkingSet;
import org.changebound.study.bound.shift.BestShifts;

/**
 * The start of one round of B*: all that a resumed run needs to go on from there.
 *
 * @param bracket what the rounds before have found
 */
public record Round(int[][] bestShifts, WorkingSet members, DualityBracket bracket) {
  private static final String PREVIOUS = "previous matrix";
  private static final String BEST_SHIFTS = "best shifts";
  private static final String WORKING_SET = "working set";
  private static final String ROUND = "round";
  private static final String GAP = "gap";
  private static final String BEST = "best matrix";
  private static final String BEST_LOG_DET = "best log det";

  public static Round first(BestShifts best) {
    return new Round(
        best.positions(), WorkingSet.startingFrom(best.positions()), DualityBracket.OPEN);
  }

  /** Empty for the checkpoint of another bound, and before the first scan has ended. */
  public static Optional<Round> keptIn(Checkpoint kept, Model model) {
    int[][] members = kept.rows(WORKING_SET, model.changes()).orElse(null);
    if (members == null) {
      return Optional.empty();
    }
    double[][] previous = kept.matrix(PREVIOUS, model.dimension()).orElse(new double[0][]);
    var set = new WorkingSet(members, (int) kept.get(ROUND).orElseThrow()[0], previous);
    DualityBracket open = DualityBracket.OPEN;
    var bracket =
        new DualityBracket(
            kept.matrix(BEST, model.dimension()).orElse(open.matrix()),
            kept.get(BEST_LOG_DET).map(each -> each[0]).orElse(open.logDet()),
            kept.get(GAP).map(each -> each[0]).orElse(open.gap()));
    return Optional.of(
        new Round(kept.rows(BEST_SHIFTS, model.changes()).orElseThrow(), set, bracket));
  }

  /** Counted from 1. */
  public int number() {
    return members.round() + 1;
  }

  Checkpoint checkpoint() {
    return Checkpoint.EMPTY
        .withRows(BEST_SHIFTS, bestShifts)
        .withRows(WORKING_SET, members.positions())
        .with(ROUND, members.round())
        .with(GAP, bracket.gap())
        .with(BEST_LOG_DET, bracket.logDet())
        .withMatrix(BEST, bracket.matrix())
        .withMatrix(PREVIOUS, members.previous());
  }
}
