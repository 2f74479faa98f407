package org.changebound.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * One method's mean square error on one parameter at one point: a row of results.csv.
 *
 * @param accuracy how well an estimator's error is known; null for a bound
 * @param source the bound that gives the floor; null for other methods
 */
public record ResultRow(
    int point,
    int parameter,
    String method,
    double mse,
    @Nullable Accuracy accuracy,
    long trials,
    @Nullable BoundKind source) {
  public static final String FLOOR = "floor";

  /** The rows of one parameter at one point: the floor, each bound, each estimator. */
  public static List<ResultRow> of(Snapshot run, int point, int parameter) {
    Study study = run.study();
    PointState state = run.points().get(point);
    Model model = study.model(point);
    Bounds bounds = state.bounds().bounds();
    List<ResultRow> rows = new ArrayList<>();
    bounds
        .floor(model, parameter)
        .ifPresent(
            best ->
                rows.add(
                    new ResultRow(point, parameter, FLOOR, best.mse(), null, 0, best.source())));
    for (BoundKind kind : study.bounds()) {
      bounds
          .mse(kind, model, parameter)
          .ifPresent(
              mse -> rows.add(new ResultRow(point, parameter, kind.label(), mse, null, 0, null)));
    }
    Tally tally = state.trials().total();
    for (int estimator = 0;
        estimator < study.estimators().size() && tally.trials() > 0;
        estimator++) {
      Accuracy accuracy = tally.accuracy(study.planAt(point), estimator, parameter);
      String name = study.estimators().get(estimator);
      rows.add(
          new ResultRow(point, parameter, name, accuracy.mse(), accuracy, tally.trials(), null));
    }
    return rows;
  }

  public static Stream<ResultRow> all(Snapshot run) {
    int parameters = run.study().parameters().size();
    return IntStream.range(0, run.points().size() * parameters)
        .mapToObj(at -> of(run, at / parameters, at % parameters))
        .flatMap(List::stream);
  }

  public double rmse() {
    return Math.sqrt(mse);
  }

  public boolean fewErrors() {
    return accuracy != null && accuracy.fewErrors();
  }
}
