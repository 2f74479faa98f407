package org.changebound.result;

import java.util.List;
import java.util.stream.IntStream;
import org.changebound.montecarlo.TrialPlan;
import org.changebound.montecarlo.TrialProgress;
import org.changebound.study.Study;

/** All that is known of one point. Immutable, so a changed point is a new object. */
public record PointState(TrialProgress trials, BoundProgress bounds, List<JobFailure> failures) {

  public static PointState fresh(Study study, int point) {
    return new PointState(
        TrialProgress.none(study.planAt(point)),
        BoundProgress.none(study.boundsAt(point)),
        List.of());
  }

  public static List<PointState> allFresh(Study study) {
    return IntStream.range(0, study.points().size())
        .mapToObj(point -> fresh(study, point))
        .toList();
  }

  /** A new run tries failed work again. */
  public PointState withoutFailures() {
    return new PointState(trials, bounds, List.of());
  }

  public boolean finishes(TrialPlan plan) {
    return bounds.done() && trials.finishes(plan);
  }
}
