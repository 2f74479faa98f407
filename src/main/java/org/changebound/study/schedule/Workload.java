package org.changebound.study.schedule;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.changebound.model.Model;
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

  // No bound is quicker than its messages.
  private static final double LEAST_BOUND_SECONDS = 0.002;

  private Workload() {}

  /** A guess at the core-seconds that a run still needs, good to a factor of about three. */
  public static double coreSeconds(Study study, List<PointState> points) {
    double seconds = 0;
    for (int point = 0; point < points.size(); point++) {
      TrialPlan plan = study.planAt(point);
      PointState state = points.get(point);
      if (!state.trials().finishes(plan)) {
        double trials = Math.min(usualTrials(study), (double) plan.trials());
        seconds += Math.max(0, trials - (double) state.trials().trials()) * trialSeconds(plan);
      }
      for (double each : boundSeconds(study, point, state.boundsToDo()).values()) {
        seconds += each;
      }
    }
    return seconds;
  }

  /** For the built-in estimators. */
  static double trialSeconds(TrialPlan plan) {
    return (double) plan.scenario().steps() * SECONDS_PER_STEP;
  }

  /** Those that the study's precision needs; infinite if it has none. */
  static double usualTrials(Study study) {
    Double precision = study.precision();
    return precision == null ? Double.POSITIVE_INFINITY : USUAL_VARIANCE / precision / precision;
  }

  /** For bounds that start in this order, so that the first is charged with what they share. */
  static Map<Bound, Double> boundSeconds(Study study, int point, List<Bound> bounds) {
    Map<Bound, Double> seconds = new LinkedHashMap<>();
    boolean charged = false;
    for (Bound bound : bounds) {
      Model model = study.model(point);
      double shared = charged ? 0 : bound.sharedCoreSeconds(model);
      charged |= shared > 0;
      double own = bound.coreSeconds(model) * (bound.isStatistical() ? study.certifiedBudget() : 1);
      seconds.put(bound, LEAST_BOUND_SECONDS + shared + own);
    }
    return seconds;
  }
}
