package org.changebound.study.bound;

import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftSpace;

/**
 * The paper's bound B*, which a supremum actor finds by {@link CoveringRounds}. It is no floor:
 * only its determinant is proven to be one.
 */
final class CoveringBound extends ShiftBound {
  // The solver's cost grows as K^5.
  private static final int MAX_CHANGES = 20;

  @Override
  public String name() {
    return "covering";
  }

  @Override
  public String title() {
    return "Paper's bound B*";
  }

  @Override
  public String heading() {
    return "paper's B*";
  }

  @Override
  public int version(Model model) {
    return 3;
  }

  @Override
  public boolean isFloor() {
    return false;
  }

  @Override
  public Optional<Obstacle> obstacle(Model model) {
    return super.obstacle(model)
        .or(
            () ->
                Optional.of(new Obstacle("bounds", "is limited to " + MAX_CHANGES + " changes"))
                    .filter(limit -> model.changes() > MAX_CHANGES));
  }

  @Override
  public double coreSeconds(Model model) {
    return 1.5 * FastMath.pow(model.changes() / 10.0, 3.5)
        + (ShiftSpace.of(model).swept() ? 8 * scanSeconds(model) : 0.5 * model.changes());
  }

  @Override
  public Pending<BoundValue> compute(BoundContext context) {
    return tables(context).then(tables -> handToSupremum(context, tables));
  }

  private static Pending<BoundValue> handToSupremum(BoundContext context, BoundTables tables) {
    var rounds = new CoveringRounds(tables, context.environment().blockSize(), context.kept());
    double beforeRounds = context.shareDone();
    var firstScan = new Pending<BestShifts>();
    var value = new Pending<BoundValue>();
    if (rounds.resumed().isEmpty()) {
      context.environment().shared(BestShifts.class, () -> firstScan);
    }
    context
        .environment()
        .startSupremum(
            rounds,
            report -> {
              if (report instanceof CoveringRounds.Scanned scanned) {
                firstScan.complete(scanned.best());
              } else if (report instanceof CoveringRounds.Began began) {
                context.keep(began.round().checkpoint());
                context.reportShareDone(
                    beforeRounds + (1 - beforeRounds) * rounds.shareBefore(began.round()));
              } else if (report instanceof CoveringRounds.Covered covered) {
                value.complete(covered.value());
              } else if (report instanceof CoveringRounds.Failed failed) {
                value.fail(failed.failure());
                firstScan.fail(failed.failure());
              }
            });
    return value;
  }
}
