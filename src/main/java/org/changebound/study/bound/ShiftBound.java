package org.changebound.study.bound;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.shift.BestShifts;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ChangeTable;
import org.changebound.study.bound.shift.NeighbourTable;
import org.changebound.study.bound.shift.ShiftSpace;
import org.changebound.study.bound.shift.Shifts;
import org.changebound.text.Text;

/** A bound made of the paper's R(h). These share their conditions and their integrals. */
abstract class ShiftBound implements Bound {
  // With more than one change; the three-rate grid's memory grows in proportion to tau.
  private static final int MAX_TAU_WITH_NEIGHBOURS = 5000;

  record TabulateChange(Model model, int change) implements BoundTask<ChangeTable> {
    @Override
    public ChangeTable run(Heartbeat heartbeat) {
      return ChangeTable.compute(model, change, heartbeat);
    }

    @Override
    public String describe() {
      return "the integrals of " + Parameter.change(model, change).name();
    }
  }

  record TabulateNeighbours(Model model, int change) implements BoundTask<NeighbourTable> {
    @Override
    public NeighbourTable run(Heartbeat heartbeat) {
      return NeighbourTable.compute(model, change, Shifts.ofH(model), heartbeat);
    }

    @Override
    public String describe() {
      return "the integrals of " + Parameter.change(model, change).name() + " and the next change";
    }
  }

  /** Finds each parameter's largest R(h) in a block of H, or by search if H is too large. */
  record FindBestShifts(BoundTables tables, long from, long to) implements BoundTask<BestShifts> {
    @Override
    public BestShifts run(Heartbeat heartbeat) {
      return ShiftSpace.of(tables).swept()
          ? BestShifts.sweep(tables, from, to, heartbeat)
          : BestShifts.search(tables, heartbeat);
    }

    @Override
    public String describe() {
      return "R(h) for block " + from + "-" + (to - 1);
    }
  }

  @Override
  public final List<Parameter> parameters(Model model) {
    return Parameter.all(model);
  }

  @Override
  public Optional<Obstacle> obstacle(Model model) {
    double leastAlpha = Collections.min(model.alpha());
    if (leastAlpha <= 2) {
      return Optional.of(
          new Obstacle("alpha", "needs every alpha above 2, but one is " + Text.exact(leastAlpha)));
    }
    if (model.tau() < 2) {
      return Optional.of(new Obstacle("bounds", "needs tau of at least 2"));
    }
    if (model.changes() > 1 && model.tau() > MAX_TAU_WITH_NEIGHBOURS) {
      return Optional.of(
          new Obstacle(
              "bounds",
              "is limited to tau of at most " + MAX_TAU_WITH_NEIGHBOURS + " for several changes"));
    }
    return Optional.empty();
  }

  /** The integrals. */
  @Override
  public double sharedCoreSeconds(Model model) {
    return changeSeconds(model) + neighbourSeconds(model);
  }

  private static double changeSeconds(Model model) {
    return 3e-5 * model.changes() * model.tau();
  }

  private static double neighbourSeconds(Model model) {
    return (model.changes() - 1) * (0.05 + 4e-3 * model.tau());
  }

  /** One scan of H. */
  static double scanSeconds(Model model) {
    var space = ShiftSpace.of(model);
    return space.swept() ? 6e-8 * model.changes() * (double) space.size() : 0;
  }

  Pending<BoundTables> tables(BoundContext context) {
    Model model = context.model();
    return context.environment().shared(BoundTables.class, () -> tabulate(context, model));
  }

  static Stage<BestShifts> bestShiftsInBlocks(BoundTables tables, long blockSize) {
    var space = ShiftSpace.of(tables);
    return Stage.inBlocks(
        space.swept() ? space.size() : 1,
        blockSize,
        (from, to) -> new FindBestShifts(tables, from, to));
  }

  private Pending<BoundTables> tabulate(BoundContext context, Model model) {
    int last = model.changes() - 1;
    double seconds = sharedCoreSeconds(model) + coreSeconds(model);
    Pending<List<ChangeTable>> changes =
        context.all(
            IntStream.rangeClosed(0, last).mapToObj(k -> new TabulateChange(model, k)).toList(),
            changeSeconds(model) / seconds);
    Pending<List<NeighbourTable>> neighbours =
        context.all(
            IntStream.range(0, last).mapToObj(k -> new TabulateNeighbours(model, k)).toList(),
            neighbourSeconds(model) / seconds);
    return changes.then(
        own -> neighbours.map(between -> new BoundTables(model, Shifts.ofH(model), own, between)));
  }
}
