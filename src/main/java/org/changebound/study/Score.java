package org.changebound.study;

import java.util.List;
import org.changebound.model.Model;
import org.changebound.model.SeriesSource;
import org.jspecify.annotations.Nullable;

/** The error of estimates made elsewhere, on one parameter at one point, beside its floor. */
public record Score(
    int point, int parameter, long trials, Accuracy accuracy, Bounds.@Nullable Floor floor) {

  /**
   * Scores one point.
   *
   * @param estimates for each trial in order, a value for each of the given parameters
   */
  public static List<Score> of(
      Study study, int point, Bounds bounds, List<Integer> parameters, List<double[]> estimates) {
    Model model = study.model(point);
    var source = new SeriesSource(model, study.seed(), study.sampling());
    var tally = new Tally(estimates.size(), List.of(ErrorSums.empty(model.dimension())));
    for (int trial = 0; trial < estimates.size(); trial++) {
      source.draw(trial);
      double[] estimate = source.truth().clone();
      for (int i = 0; i < parameters.size(); i++) {
        estimate[parameters.get(i)] = estimates.get(trial)[i];
      }
      tally.sums().get(0).add(estimate, source.truth(), source.weight());
    }
    return parameters.stream()
        .map(
            i ->
                new Score(
                    point,
                    i,
                    tally.trials(),
                    tally.accuracy(study.planAt(point), 0, i),
                    bounds.floor(model, i).orElse(null)))
        .toList();
  }
}
