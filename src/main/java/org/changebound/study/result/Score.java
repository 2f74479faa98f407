package org.changebound.study.result;

import java.util.List;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bounds;
import org.changebound.study.estimator.exact.Posterior;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Sums;
import org.jspecify.annotations.Nullable;

/** The error of estimates made elsewhere, on one parameter at one point, beside its floor. */
public record Score(
    int point, Parameter parameter, long trials, Accuracy accuracy, Bounds.@Nullable Floor floor) {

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
    Model model = study.model(point);
    boolean expected = study.averaging() == Averaging.POSTERIOR;
    var source = study.planAt(point).range(0, estimates.size()).open(expected, Heartbeat.NONE);
    var tally = new Tally(estimates.size(), List.of(Sums.empty(model.dimension())));
    for (int trial = 0; trial < estimates.size(); trial++) {
      source.draw(trial);
      double[] estimate = source.truth().clone();
      for (int i = 0; i < parameters.size(); i++) {
        estimate[parameters.get(i).index()] = estimates.get(trial)[i];
      }
      if (expected) {
        Posterior posterior = source.posterior();
        tally
            .sums()
            .get(0)
            .addExpected(
                estimate,
                posterior.posteriorMean(),
                posterior.posteriorCovariance(),
                source.weight());
      } else {
        tally.sums().get(0).add(estimate, source.truth(), source.weight());
      }
    }
    return parameters.stream()
        .map(
            each ->
                new Score(
                    point,
                    each,
                    tally.trials(),
                    tally.accuracy(study.planAt(point), 0, each),
                    bounds.floor(each).orElse(null)))
        .toList();
  }
}
