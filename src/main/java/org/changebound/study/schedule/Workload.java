package org.changebound.study.schedule;

import java.util.List;
import org.changebound.study.bound.Bound;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrialPlan;

/** What a study will cost, guessed before any of it has run. */
public final class Workload {
  // Per step of Scenario.steps(), on one core of a current server.
  private static final double SECONDS_PER_STEP = 4e-9;

  // A precision p takes about this over p^2 trials, unless errors are rare.
  private static final double USUAL_VARIANCE = 10;

  private Workload() {}

  /** A guess at the core-seconds that a run still needs, good to a factor of about three. */
  public static double coreSeconds(Study study, List<PointState> points) {
    double seconds = 0;
    for (int point = 0; point < points.size(); point++) {
      TrialPlan plan = study.planAt(point);
      PointState state = points.get(point);
      if (!state.trials().finishes(plan)) {
        Double precision = study.precision();
        double enough =
            precision == null ? Double.POSITIVE_INFINITY : USUAL_VARIANCE / precision / precision;
        seconds +=
            Math.max(0, Math.min(enough, (double) plan.trials()) - (double) state.trials().trials())
                * (double) plan.scenario().steps()
                * SECONDS_PER_STEP;
      }
      for (Bound bound : state.bounds().unfinished().keySet()) {
        seconds +=
            bound.coreSeconds(study.model(point))
                * (bound.isStatistical() ? study.certifiedBudget() : 1);
      }
    }
    return seconds;
  }
}
