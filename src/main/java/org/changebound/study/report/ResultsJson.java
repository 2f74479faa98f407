package org.changebound.study.report;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_EMPTY;
import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.PointState;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * results.json: what results.csv has, with the full matrices; and what measures.csv has, where that
 * is more.
 */
public final class ResultsJson {
  private ResultsJson() {}

  private record Document(
      String name,
      String state,
      boolean partial,
      String sampling,
      String averaging,
      long seed,
      String study,
      List<String> parameters,
      List<PointEntry> points,
      @JsonInclude(NON_NULL) @Nullable Integer margin,
      @JsonInclude(NON_NULL) @Nullable List<MeasureEntry> measures,
      @JsonInclude(NON_EMPTY) List<MeasureEntry> pairs,
      @JsonInclude(NON_EMPTY) List<TroubleEntry> failedTrials,
      @JsonInclude(NON_EMPTY) List<TroubleEntry> retriedTrials,
      @JsonInclude(NON_EMPTY) List<String> warnings) {}

  private record PointEntry(
      int point,
      @Nullable Double snrDb,
      @Nullable ModelEntry model,
      @JsonInclude(NON_NULL) @Nullable ScenarioEntry scenario,
      String status,
      @Nullable Map<String, @Nullable Object> bounds,
      long trials,
      Map<String, EstimatorEntry> estimators,
      List<FailureEntry> failures) {}

  private record ModelEntry(int length, int tau, List<Double> alpha, double beta) {}

  private record ScenarioEntry(
      String name, Map<String, Object> swept, Map<String, Object> values) {}

  private record FailureEntry(
      String task,
      String cause,
      int attempts,
      @Nullable Long trial,
      @JsonInclude(NON_NULL) @Nullable String estimator) {}

  /**
   * A parameter that the estimator leaves out has null in each list. The trials are given if they
   * are not the point's.
   */
  private record EstimatorEntry(
      List<List<@Nullable Double>> matrix,
      List<@Nullable Double> mse,
      List<@Nullable Double> mseStdError,
      List<@Nullable Double> rmse,
      List<@Nullable Double> rmseLow,
      List<@Nullable Double> rmseHigh,
      List<@Nullable Boolean> fewErrors,
      List<@Nullable Double> rmseOverFloor,
      List<@Nullable Boolean> underFloor,
      @JsonInclude(NON_NULL) @Nullable Long trials) {}

  public static String of(Snapshot run) {
    Study study = run.study();
    boolean measured = MeasuredPoint.areShown(run);
    List<MeasuredPoint> points = measured ? MeasuredPoint.all(run).toList() : List.of();
    return Json.pretty(
        new Document(
            study.name(),
            run.state().label(),
            run.state() != RunState.FINISHED,
            study.sampling().label(),
            study.averaging().label(),
            study.seed(),
            study.definition(),
            study.parameters().stream().map(Parameter::name).toList(),
            IntStream.range(0, run.points().size()).mapToObj(point -> entry(run, point)).toList(),
            measured ? study.measures().margin() : null,
            measured
                ? points.stream().flatMap(point -> MeasureEntry.of(point).stream()).toList()
                : null,
            points.stream().flatMap(point -> MeasureEntry.ofPairs(point).stream()).toList(),
            TroubleEntry.all(run, TrackSums::failed),
            TroubleEntry.all(run, TrackSums::retried),
            EstimatorWarnings.of(run, null)));
  }

  private static PointEntry entry(Snapshot run, int point) {
    Study study = run.study();
    PointState state = run.points().get(point);
    Tally tally = state.trials().total();
    Map<String, EstimatorEntry> estimators = new LinkedHashMap<>();
    for (int i = 0; i < study.estimators().size(); i++) {
      if (tally.of(i).hasErrorMatrix()) {
        estimators.put(study.estimators().get(i).title(), entry(run, point, i));
      }
    }
    Point at = study.points().get(point);
    return new PointEntry(
        point,
        at.snrDb(),
        at.scenario()
            .prior()
            .map(model -> new ModelEntry(model.length(), model.tau(), model.alpha(), model.beta()))
            .orElse(null),
        study.hasModel() ? null : new ScenarioEntry(at.name(), at.swept(), valuesOf(at.scenario())),
        Captions.status(run, point),
        study.hasModel() ? BoundsJson.fields(run, point) : null,
        state.trials().trials(),
        estimators,
        state.failures().stream()
            .map(
                each ->
                    new FailureEntry(
                        each.task(), each.cause(), each.attempts(), each.trial(), each.estimator()))
            .toList());
  }

  /** The record's components, with those of its rates among them as in a study file. */
  private static Map<String, Object> valuesOf(Scenario scenario) {
    Map<String, Object> values = new LinkedHashMap<>();
    JsonNode tree = Json.MAPPER.valueToTree(scenario);
    tree.path("series").forEachEntry(values::put);
    tree.forEachEntry(values::put);
    values.keySet().removeAll(List.of("@type", "series"));
    return values;
  }

  private static EstimatorEntry entry(Snapshot run, int point, int estimator) {
    String name = run.study().estimators().get(estimator).title();
    Model model = run.study().model(point);
    Map<Parameter, ResultRow> rows =
        run.study().parameters().stream()
            .flatMap(parameter -> ResultRow.of(run, point, parameter).stream())
            .filter(row -> row.accuracy() != null && row.method().equals(name))
            .collect(Collectors.toMap(ResultRow::parameter, row -> row));
    Function<Parameter, Optional<ResultRow>> row =
        parameter -> Optional.ofNullable(rows.get(parameter));
    Function<Parameter, Optional<Accuracy>> accuracy =
        row.andThen(found -> found.map(ResultRow::accuracy));
    TrialProgress progress = run.points().get(point).trials();
    TrackSums sums = progress.of(Track.of(estimator)).total();
    double[][] matrix = sums.errorMatrix();
    return new EstimatorEntry(
        Arrays.stream(matrix)
            .map(
                entries ->
                    BoundsJson.each(
                        model,
                        column ->
                            Optional.of(entries[column.index()]).filter(entry -> !entry.isNaN())))
            .toList(),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::mse))),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::standardError))),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::rmse))),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::low))),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::high))),
        BoundsJson.each(model, accuracy.andThen(found -> found.map(Accuracy::fewErrors))),
        BoundsJson.each(model, row.andThen(found -> found.map(ResultRow::overFloor))),
        BoundsJson.each(model, row.andThen(found -> found.map(ResultRow::underFloor))),
        sums.answered() == progress.trials() ? null : sums.answered());
  }
}
