package org.changebound.study.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bounds;
import org.changebound.study.estimator.Estimate;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialRange;
import org.jspecify.annotations.Nullable;

/** The error of estimates made elsewhere, on one parameter at one point, beside its floor. */
public record Score(
    int point, Parameter parameter, long trials, Accuracy accuracy, Bounds.@Nullable Floor floor) {

  private record GivenEstimates(List<Parameter> parameters, List<double[]> byTrial)
      implements StudyEstimator {
    @Override
    public String name() {
      return "given";
    }

    @Override
    public Session open(EstimatorSpec spec, TrialRange range, Heartbeat heartbeat) {
      double[] estimate = new double[range.scenario().prior().orElseThrow().dimension()];
      Arrays.fill(estimate, Double.NaN);
      return (number, trial) -> {
        for (int i = 0; i < parameters.size(); i++) {
          estimate[parameters.get(i).index()] = byTrial.get((int) number)[i];
        }
        return new Estimate(estimate, null);
      };
    }
  }

  /** Whether the interval lies clearly under the floor, and so is wrong. */
  public boolean underFloor() {
    return floor != null && accuracy.liesUnder(floor.mse());
  }

  /**
   * Scores one point.
   *
   * @param estimates for each trial in order, a value for each of the given parameters
   */
  public static List<Score> of(
      Study study, int point, Bounds bounds, List<Parameter> parameters, List<double[]> estimates) {
    TrialPlan plan = study.measuring(EstimatorSpec.plain("given", false, false)).planAt(point);
    var given = new GivenEstimates(parameters, estimates);
    Tally tally;
    try (var loop =
        new TrialLoop(
            plan,
            plan.range(0, estimates.size(), Generators.NONE),
            spec -> given,
            List.of(),
            Heartbeat.NONE)) {
      tally = loop.tally(0, estimates.size());
    }
    List<Score> scores = new ArrayList<>();
    for (Parameter each : parameters) {
      Bounds.Floor floor = bounds.floor(each).orElse(null);
      scores.add(new Score(point, each, tally.trials(), tally.accuracy(plan, 0, each), floor));
    }
    return scores;
  }
}
