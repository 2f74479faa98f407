package org.changebound.study.result;

import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bounds;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.scenario.Generators;
import org.jspecify.annotations.Nullable;

/** The error of estimates made elsewhere, on one parameter at one point, beside its floor. */
public record Score(
    int point, Parameter parameter, long trials, Accuracy accuracy, Bounds.@Nullable Floor floor) {

  /** The method of the estimates in a file. */
  public static final EstimatorSpec GIVEN = EstimatorSpec.plain("yours", false, false);

  /** Whether the interval lies clearly under the floor, and so is wrong. */
  public boolean underFloor() {
    return floor != null && accuracy.liesUnder(floor.mse());
  }

  /**
   * Draws a point's trials again, and measures a file's estimates on them. The study's one
   * estimator must be {@link #GIVEN}.
   */
  public static MeasuredPoint measure(
      Study study, int point, EstimateTable estimates, Generators generators) {
    TrialPlan plan = study.planAt(point);
    try (var loop =
        new TrialLoop(
            plan,
            plan.range(0, plan.trials(), generators),
            spec -> estimates.at(point),
            plan.summedMeasures(),
            Heartbeat.NONE)) {
      return MeasuredPoint.of(study, point, loop.tally(0, (int) plan.trials()));
    }
  }

  /** One for each parameter of a model that has an estimate on every trial. */
  public static List<Score> of(MeasuredPoint point, Bounds bounds) {
    Tally tally = point.tally();
    TrialPlan plan = point.study().planAt(point.point());
    return point.study().parameters().stream()
        .filter(each -> tally.estimates(0, each))
        .map(
            each ->
                new Score(
                    point.point(),
                    each,
                    tally.trials(),
                    tally.accuracy(plan, 0, each),
                    bounds.floor(each).orElse(null)))
        .toList();
  }
}
