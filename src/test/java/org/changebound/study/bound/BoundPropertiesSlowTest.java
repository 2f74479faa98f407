package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftSpace;
import org.changebound.study.bound.shift.ShiftedBound;
import org.changebound.study.bound.shift.Shifts;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;
import org.junit.jupiter.api.Test;

class BoundPropertiesSlowTest {
  @Property(tries = 30, seed = "1")
  void eachBoundIsPositiveDefiniteAndUnderTheCoveringAndTheJoint(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 3, 7, 2.01, 60);
    Bounds bounds = Studies.bounds(model, 100, "covering", "joint");
    assertThat(bounds.covering().orElseThrow().gap()).isBetween(0.0, 1e-7);
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var space = ShiftSpace.of(model);
    space.sweep(
        0,
        space.size(),
        Heartbeat.NONE,
        positions -> {
          double[][] bound = tables.unscale(new ShiftedBound(tables).at(positions).matrix());
          assertThat(leastEigenvalue(bound, new double[bound.length][bound.length])).isPositive();
          assertThat(leastEigenvalue(bounds.covering().orElseThrow().matrix(), bound)).isPositive();
          assertThat(leastEigenvalue(Studies.joint(bounds), bound)).isGreaterThan(-1e-9);
        });
  }

  @Property(tries = 25, seed = "3")
  void noFloorExceedsThePosteriorMeansError(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 3, 10, 0.5, 30);
    Bounds bounds = Studies.bounds(model);
    var plan =
        Studies.plan(
            model,
            List.of(EstimatorRegistry.POSTERIOR_MEAN),
            Sampling.IMPORTANCE,
            Averaging.PLAIN,
            1,
            20_000);
    Tally tally = Studies.tally(plan);
    for (Parameter parameter : Parameter.all(model)) {
      Accuracy measured = tally.of(0).accuracy(plan, parameter);
      // With one change the floors are all but exact, so allow twice the 95% margin.
      assertThat(Math.sqrt(bounds.floor(parameter).orElseThrow().mse()))
          .isLessThan(2 * measured.high() - measured.rmse());
    }
  }

  @Test
  void theBlockSizeChangesNothing() {
    Model model = new Model(40, 12, List.of(4.0, 9.0, 5.0), 1);
    assertThat(Studies.json(Studies.bounds(model, 1, "covering", "single")))
        .isEqualTo(Studies.json(Studies.bounds(model, 65_536, "covering", "single")));
  }

  @Test
  void aSearchClaimsNoCertificateButCoversRandomVectorsClosely() {
    Model model = new Model(140, 27, List.of(3.0, 6.0, 3.0, 6.0, 3.0, 6.0), 1);
    Bounds bounds = Studies.bounds(model, 65_536, "covering", "single");
    assertThat(bounds.covering().orElseThrow().exhaustive()).isFalse();
    assertThat(bounds.covering().orElseThrow().gap()).isNull();
    assertThat(Studies.single(bounds).exhaustive()).isFalse();
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double[][] bound =
          tables.unscale(new ShiftedBound(tables).at(random.ints(5, 0, 26).toArray()).matrix());
      assertThat(leastEigenvalue(bounds.covering().orElseThrow().matrix(), bound))
          .isGreaterThan(-1e-3);
      assertThat(bound[8][8]).isLessThanOrEqualTo(Studies.single(bounds).values()[8]);
    }
  }

  @Test
  void aThinnedSetOfShiftsIsNotCalledExhaustive() {
    assertThat(ShiftSpace.of(Model.of(1025, List.of(3.0, 6.0, 3.0), 1)).exhaustive()).isTrue();
    assertThat(ShiftSpace.of(Model.of(1027, List.of(3.0, 6.0, 3.0), 1)).exhaustive()).isFalse();
  }

  /** Of upper - lower, scaled by upper's diagonal. */
  private static double leastEigenvalue(double[][] upper, double[][] lower) {
    double[][] difference = new double[upper.length][upper.length];
    for (int i = 0; i < upper.length; i++) {
      for (int j = 0; j < upper.length; j++) {
        difference[i][j] =
            (upper[i][j] - lower[i][j]) / (Math.sqrt(upper[i][i]) * Math.sqrt(upper[j][j]));
      }
    }
    return Arrays.stream(
            new EigenDecomposition(MatrixUtils.createRealMatrix(difference)).getRealEigenvalues())
        .min()
        .orElseThrow();
  }
}
