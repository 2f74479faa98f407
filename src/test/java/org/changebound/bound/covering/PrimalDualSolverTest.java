package org.changebound.bound.covering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.changebound.Studies;
import org.changebound.base.Pulse;
import org.changebound.bound.shift.BoundTables;
import org.changebound.bound.shift.ShiftedBound;
import org.changebound.bound.shift.Shifts;
import org.changebound.model.Model;
import org.changebound.numeric.Matrices;

class PrimalDualSolverTest {
  @Property(tries = 25, seed = "1")
  void agreesWithTheBarrierMethodAndCoversEveryConstraint(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 5, 12, 2.1, 200);
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var random = new SplittableRandom(seed);
    int[][] vectors =
        WorkingSet.distinct(
            Stream.generate(() -> random.ints(model.changes(), 0, tables.shifts().length).toArray())
                .limit(30));
    var bound = new ShiftedBound(tables);
    var found = WorkingSet.startingFrom(vectors).solveForSearch(model, bound, Pulse.NONE);
    double certified = WorkingSet.startingFrom(vectors).solve(tables, Pulse.NONE).logDet();
    assertThat(found.gap()).isBetween(0.0, 1e-4);
    assertThat(found.logDet() - certified).isBetween(-1e-7, found.gap());
    var check = new CoverCheck(tables, Matrices.scaled(found.matrix(), 1 + 1e-9));
    assertThat(Arrays.stream(vectors).mapToInt(at -> check.level(at, 0))).containsOnly(-1);
  }
}
