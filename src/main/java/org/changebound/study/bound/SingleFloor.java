package org.changebound.study.bound;

import java.util.Arrays;
import java.util.Optional;
import org.changebound.model.Model;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftProfile;
import org.changebound.study.bound.shift.ShiftSpace;

/** For each parameter, the largest R(h)_ii. */
public final class SingleFloor extends ShiftBound {
  @Override
  public String name() {
    return "single";
  }

  @Override
  public double coreSeconds(Model model) {
    return scanSeconds(model);
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    return tables(context)
        .then(tables -> bestShifts(context, tables).map(best -> value(tables, best)));
  }

  /** Taken from the first scan for B*, if there is one. */
  private static Pending<BestShifts> bestShifts(BoundContext context, BoundTables tables) {
    Stage<BestShifts> blocks = bestShiftsInBlocks(tables, context.environment().blockSize());
    return context
        .environment()
        .shared(
            BestShifts.class,
            () -> context.merged(blocks, BestShifts::merge).map(Optional::orElseThrow));
  }

  private static BoundValue value(BoundTables tables, BestShifts best) {
    return new BoundValue.AtShifts(
        best.mse(tables),
        Arrays.stream(best.positions()).map(tables::shiftsAt).toArray(int[][]::new),
        ShiftSpace.of(tables).exhaustive(),
        ShiftProfile.through(tables, best.positions()));
  }
}
