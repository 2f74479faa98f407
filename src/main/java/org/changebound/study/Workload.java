package org.changebound.study;

import java.util.List;
import java.util.Set;
import org.apache.commons.math3.util.FastMath;
import org.changebound.bound.ShiftSpace;
import org.changebound.model.Model;

/** What a study will cost, guessed before any of it has run. */
public final class Workload {
  // Per step of TrialPlan.steps(), on one core of a current server.
  private static final double SECONDS_PER_STEP = 4e-9;

  private Workload() {}

  /** A guess at the core-seconds that a run still needs, good to a factor of about three. */
  public static double coreSeconds(Study study, List<PointState> points) {
    double seconds = 0;
    for (int point = 0; point < points.size(); point++) {
      TrialPlan plan = study.planAt(point);
      PointState state = points.get(point);
      if (!state.trials().finishes(plan)) {
        seconds +=
            (double) (plan.trials() - state.trials().trials())
                * (double) plan.steps()
                * SECONDS_PER_STEP;
      }
      if (!state.bounds().done()) {
        seconds += boundSeconds(study.model(point), study.boundsAt(point));
      }
    }
    return seconds;
  }

  private static double boundSeconds(Model model, Set<BoundKind> wanted) {
    int changes = model.changes();
    double seconds =
        wanted.contains(BoundKind.ZIV_ZAKAI)
            ? changes * (0.03 + 3e-4 * Math.min(model.tau(), 1000))
            : 0;
    if (wanted.stream().anyMatch(BoundKind::usesTables)) {
      seconds += 3e-5 * changes * model.tau() + (changes - 1) * (0.05 + 4e-3 * model.tau());
    }
    if (wanted.contains(BoundKind.COVERING)) {
      var space = ShiftSpace.of(model);
      double scale = changes / 10.0;
      seconds +=
          15 * FastMath.pow(scale, 4)
              + (space.swept() ? 8e-7 * changes * (double) space.size() : 0);
    }
    return seconds;
  }
}
