package org.changebound.bound;

import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Pulse;
import org.changebound.bound.covering.Candidate;
import org.changebound.bound.covering.ShiftEllipse;
import org.changebound.bound.covering.Violations;
import org.changebound.bound.covering.WorkingSet;
import org.changebound.bound.shift.BestShifts;
import org.changebound.bound.shift.BoundTables;
import org.changebound.bound.shift.ShiftProfile;
import org.changebound.bound.shift.ShiftSpace;
import org.changebound.model.Model;

/**
 * The paper's bound B*, by rounds of solving the ellipsoid on a working set and scanning H for what
 * it misses. It is no floor: only its determinant is proven to be one.
 */
final class CoveringBound extends ShiftBound {
  // The solver's cost grows as K^5.
  private static final int MAX_CHANGES = 20;
  private static final int SEARCH_STARTS = 4096;
  private static final int STARTS_PER_TASK = 256;
  private static final String PREVIOUS = "previous matrix";
  private static final String BEST_SHIFTS = "best shifts";
  private static final String WORKING_SET = "working set";
  private static final String ROUND = "round";

  record Solve(BoundTables tables, WorkingSet workingSet) implements BoundTask<Candidate> {
    @Override
    public Candidate run(Pulse pulse) {
      return workingSet.solve(tables, pulse);
    }

    @Override
    public String describe() {
      return "the covering ellipsoid, round " + workingSet.round();
    }
  }

  /** Checks a candidate against a block of H, or a block of search starts if H is too large. */
  record FindViolations(BoundTables tables, Candidate candidate, long from, long to)
      implements BoundTask<Violations> {
    @Override
    public Violations run(Pulse pulse) {
      return ShiftSpace.of(tables).swept()
          ? Violations.sweep(tables, candidate, from, to, pulse)
          : Violations.search(tables, candidate, from, to, pulse);
    }

    @Override
    public String describe() {
      return "the covering check of block " + from + "-" + (to - 1);
    }
  }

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
    return ShiftSpace.of(model).swept() ? 1 : 2;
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
    var space = ShiftSpace.of(model);
    return super.coreSeconds(model)
        + 3 * FastMath.pow(model.changes() / 10.0, 3.5)
        + (space.swept() ? 8e-7 * model.changes() * (double) space.size() : 0);
  }

  @Override
  public Pending<BoundValue> compute(Workshop shop) {
    return tables(shop)
        .then(
            tables ->
                shop.kept()
                    .rows(BEST_SHIFTS, shop.model().changes())
                    .map(Pending::of)
                    .orElseGet(() -> bestShifts(shop, tables).map(BestShifts::positions))
                    .then(best -> cover(shop, tables, best)));
  }

  private static Pending<BoundValue> cover(Workshop shop, BoundTables tables, int[][] best) {
    Checkpoint kept = shop.kept();
    WorkingSet start =
        kept.rows(WORKING_SET, shop.model().changes())
            .map(
                members ->
                    new WorkingSet(
                        members,
                        (int) kept.get(ROUND).orElseThrow()[0],
                        kept.matrix(PREVIOUS, shop.model().dimension()).orElse(new double[0][])))
            .orElseGet(() -> WorkingSet.startingFrom(best));
    shop.keep(kept.withRows(BEST_SHIFTS, best));
    return refine(shop, tables, start)
        .map(
            found ->
                new BoundValue.Ellipsoid(
                    found.accept(tables),
                    ShiftProfile.through(tables, best),
                    ShiftEllipse.inside(tables, found)));
  }

  private static Pending<Candidate> refine(Workshop shop, BoundTables tables, WorkingSet members) {
    shop.keep(
        shop.kept()
            .withRows(WORKING_SET, members.positions())
            .with(ROUND, members.round())
            .withMatrix(PREVIOUS, members.previous()));
    return shop.run(new Solve(tables, members))
        .then(
            candidate ->
                shop.merged(scan(shop, tables, candidate), Violations::merge)
                    .then(
                        found ->
                            found
                                .filter(violations -> !violations.byCell().isEmpty())
                                .map(
                                    violations ->
                                        refine(shop, tables, candidate.extend(violations)))
                                .orElseGet(() -> Pending.of(candidate))));
  }

  private static Stage<Violations> scan(Workshop shop, BoundTables tables, Candidate candidate) {
    var space = ShiftSpace.of(tables);
    Stage.Block<Violations> check = (from, to) -> new FindViolations(tables, candidate, from, to);
    return space.swept()
        ? Stage.inBlocks(space.size(), shop.site().blockSize(), check)
        : Stage.inBlocks(candidate.last() ? 0 : SEARCH_STARTS, STARTS_PER_TASK, check);
  }
}
