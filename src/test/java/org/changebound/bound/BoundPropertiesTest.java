package org.changebound.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.changebound.Changebound;
import org.changebound.Studies;
import org.changebound.base.Json;
import org.changebound.base.Pulse;
import org.changebound.model.Model;
import org.changebound.model.Sampling;
import org.changebound.study.Accuracy;
import org.changebound.study.BoundKind;
import org.changebound.study.Bounds;
import org.changebound.study.Estimators;
import org.changebound.study.Tally;
import org.changebound.study.TrialPlan;
import org.junit.jupiter.api.Test;

class BoundPropertiesTest {
  @Property(tries = 30, seed = "1")
  void eachBoundIsPositiveDefiniteAndUnderTheCoveringAndTheJoint(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 3, 7, 2.01, 60);
    Bounds bounds = Studies.bounds(model, 100, BoundKind.COVERING, BoundKind.JOINT);
    assertThat(bounds.covering().gap()).isBetween(0.0, 1e-7);
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var space = ShiftSpace.of(model);
    space.sweep(
        0,
        space.size(),
        Pulse.NONE,
        positions -> {
          double[][] bound = tables.unscale(new ShiftedBound(tables).at(positions).matrix());
          assertThat(leastEigenvalue(bound, new double[bound.length][bound.length])).isPositive();
          assertThat(leastEigenvalue(bounds.covering().matrix(), bound)).isPositive();
          assertThat(leastEigenvalue(bounds.joint(), bound)).isGreaterThan(-1e-9);
        });
  }

  @Property(tries = 10, seed = "2")
  void theBoundIsBlindToSigns(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 3, 9, 2.01, 60);
    var random = new SplittableRandom(seed);
    int[] h = random.ints(model.changes(), 1, model.tau()).toArray();
    int[] flipped = Arrays.stream(h).map(shift -> random.nextBoolean() ? shift : -shift).toArray();
    assertThat(Changebound.boundAt(model, flipped)).isDeepEqualTo(Changebound.boundAt(model, h));
  }

  @Property(tries = 25, seed = "3")
  void noFloorExceedsThePosteriorMeansError(@ForAll long seed) {
    Model model = Studies.randomModel(seed, 3, 10, 0.5, 30);
    Bounds bounds = Studies.bounds(model);
    var plan =
        new TrialPlan(model, List.of(Estimators.POSTERIOR_MEAN), Sampling.IMPORTANCE, 1, 20_000);
    Tally tally = Studies.tally(plan);
    for (int i = 0; i < model.dimension(); i++) {
      Accuracy measured = tally.accuracy(plan, 0, i);
      // known-changes is all but exact when changes are easy, so allow twice the 95% margin.
      assertThat(Math.sqrt(bounds.floor(model, i).orElseThrow().mse()))
          .isLessThan(2 * measured.high() - measured.rmse());
    }
  }

  @Test
  void theBlockSizeChangesNothing() {
    Model model = new Model(40, 12, List.of(4.0, 9.0, 5.0), 1);
    assertThat(Json.compact(Studies.bounds(model, 1, BoundKind.COVERING, BoundKind.SINGLE)))
        .isEqualTo(
            Json.compact(Studies.bounds(model, 65_536, BoundKind.COVERING, BoundKind.SINGLE)));
  }

  @Test
  void aSearchClaimsNoCertificateButCoversRandomVectorsClosely() {
    Model model = new Model(140, 27, List.of(3.0, 6.0, 3.0, 6.0, 3.0, 6.0), 1);
    Bounds bounds = Studies.bounds(model, 65_536, BoundKind.COVERING, BoundKind.SINGLE);
    assertThat(bounds.covering().exhaustive()).isFalse();
    assertThat(bounds.covering().gap()).isNull();
    assertThat(bounds.single().exhaustive()).isFalse();
    BoundTables tables = BoundTables.compute(model, Shifts.ofH(model));
    var random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double[][] bound =
          tables.unscale(new ShiftedBound(tables).at(random.ints(5, 0, 26).toArray()).matrix());
      assertThat(leastEigenvalue(bounds.covering().matrix(), bound)).isGreaterThan(-1e-3);
      assertThat(bound[8][8]).isLessThanOrEqualTo(bounds.single().mse()[8]);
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
