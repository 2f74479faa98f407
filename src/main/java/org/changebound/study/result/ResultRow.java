package org.changebound.study.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.Bounds;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
import org.jspecify.annotations.Nullable;

/**
 * One method's mean square error on one parameter at one point: a row of results.csv.
 *
 * @param accuracy how well an estimator's error is known; null for a bound
 * @param source the bound that gives the floor; null for other methods
 * @param floor the best floor's mean square error, beside an estimator's; null for a bound
 * @param conditional whether it leaves out failed trials. Then no floor holds for it.
 */
public record ResultRow(
    int point,
    Parameter parameter,
    String method,
    double mse,
    @Nullable Accuracy accuracy,
    long trials,
    @Nullable Bound source,
    @Nullable Double floor,
    boolean conditional) {

  /** The rows of one parameter at one point: the floor, each bound, each estimator. */
  public static List<ResultRow> of(Snapshot run, int point, Parameter parameter) {
    Study study = run.study();
    PointState state = run.points().get(point);
    Bounds bounds = state.bounds().found();
    List<ResultRow> rows = new ArrayList<>();
    Optional<Bounds.Floor> floor = bounds.floor(parameter);
    floor.ifPresent(
        best ->
            rows.add(
                new ResultRow(
                    point,
                    parameter,
                    Study.FLOOR,
                    best.mse(),
                    null,
                    0,
                    best.source(),
                    null,
                    false)));
    for (Bound bound : bounds.known()) {
      bounds
          .mse(bound, parameter)
          .ifPresent(
              mse ->
                  rows.add(
                      new ResultRow(
                          point, parameter, bound.name(), mse, null, 0, null, null, false)));
    }
    for (int estimator = 0; estimator < study.estimators().size(); estimator++) {
      TrackSums sums = state.trials().of(Track.of(estimator)).total();
      if (sums.estimates(parameter)) {
        Accuracy accuracy = sums.accuracy(study.planAt(point), parameter);
        String name = study.estimators().get(estimator).title();
        boolean conditional = sums.failed().trials() > 0;
        Double least = conditional ? null : floor.map(Bounds.Floor::mse).orElse(null);
        rows.add(
            new ResultRow(
                point,
                parameter,
                name,
                accuracy.mse(),
                accuracy,
                sums.answered(),
                null,
                least,
                conditional));
      }
    }
    return rows;
  }

  public static Stream<ResultRow> all(Snapshot run) {
    List<Parameter> parameters = run.study().parameters();
    return IntStream.range(0, run.points().size())
        .boxed()
        .flatMap(
            point -> parameters.stream().flatMap(parameter -> of(run, point, parameter).stream()));
  }

  public double rmse() {
    return Math.sqrt(mse);
  }

  /** An estimator's RMSE over the floor's; null if there is no floor above 0. */
  public @Nullable Double overFloor() {
    return floor == null || floor == 0 ? null : rmse() / Math.sqrt(floor);
  }

  public boolean fewErrors() {
    return accuracy != null && accuracy.fewErrors();
  }

  /** Whether that is because large errors are rare, and not because the run is short. */
  public boolean rareErrors() {
    return accuracy != null && accuracy.hasRareErrors(parameter, trials);
  }

  /** Whether an estimator's interval lies clearly under the floor, and so is wrong. */
  public boolean underFloor() {
    return accuracy != null && floor != null && accuracy.liesUnder(floor);
  }
}
