package org.changebound.study.result;

import java.util.List;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bounds;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.TrackSums;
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
    return MeasuredPoint.of(
        study,
        point,
        TrialLoop.tally(
            plan,
            plan.range(0, plan.trials(), generators),
            spec -> estimates.at(point),
            plan.measures().withFailures()));
  }

  /** One for each parameter of a model that has an estimate on every trial. */
  public static List<Score> of(MeasuredPoint point, Bounds bounds) {
    TrackSums sums = point.tally().of(0);
    TrialPlan plan = point.study().planAt(point.point());
    return point.study().parameters().stream()
        .filter(sums::estimates)
        .map(
            each ->
                new Score(
                    point.point(),
                    each,
                    sums.trials(),
                    sums.accuracy(plan, each),
                    bounds.floor(each).orElse(null)))
        .toList();
  }
}
