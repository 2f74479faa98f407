package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.study.bound.Bound;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.jspecify.annotations.Nullable;

/** Every value of a run that a figure or a paper's table can show, looked up in one way. */
final class RunValues {
  /** A measure with one of its parameters. The RMSEs of a model's rates are among them. */
  record Reported(Measure measure, String parameter) {
    String label() {
      return (measure.name() + " " + parameter).strip();
    }

    String title() {
      return isOfARate() ? "RMSE (counts a sample)" : measure.title();
    }

    boolean isOfARate() {
      return parameter.startsWith("lambda");
    }
  }

  /**
   * An estimator, the best possible, the floor or a bound.
   *
   * @param key as results.csv or measures.csv has it, with any options
   * @param column among the measures' methods; null for the floor and the bounds
   */
  record Method(String key, String title, @Nullable Integer column) {}

  /**
   * A value. That of the floor or a bound has a standard error of 0.
   *
   * @param share the chance that a trial counts for it, if it leaves some out
   * @param doubtful whether it rests on too few errors, or lies under its floor
   */
  record Value(Measurement found, @Nullable Double share, boolean doubtful) {}

  private final Snapshot run;
  private final Study study;
  private final List<MeasuredPoint> points;
  private final Map<Measure, Map<String, Integer>> indices = new LinkedHashMap<>();

  RunValues(Snapshot run) {
    this.run = run;
    study = run.study();
    points = MeasuredPoint.all(run).toList();
    int changes = points.stream().mapToInt(MeasuredPoint::changes).max().orElseThrow();
    for (Measure measure : study.measures().measures()) {
      Map<String, Integer> byParameter = new LinkedHashMap<>();
      IntStream.range(0, measure.size(changes))
          .forEach(index -> byParameter.put(measure.parameter(index), index));
      indices.put(measure, byParameter);
    }
  }

  Snapshot run() {
    return run;
  }

  MeasuredPoint point(int point) {
    return points.get(point);
  }

  /** A model's changes first, then the measures, then the model's rates. */
  List<Reported> reported() {
    Map<Boolean, List<Reported>> errors =
        study.parameters().stream()
            .map(parameter -> new Reported(MeasureRegistry.RMSE, parameter.name()))
            .collect(Collectors.partitioningBy(Reported::isOfARate));
    Set<Reported> all = new LinkedHashSet<>(requireNonNull(errors.get(false)));
    indices.forEach(
        (measure, byParameter) ->
            byParameter.keySet().forEach(name -> all.add(new Reported(measure, name))));
    all.addAll(requireNonNull(errors.get(true)));
    return List.copyOf(all);
  }

  /** Which of a measure's means it is; -1 for what is only in results.csv. */
  int index(Reported what) {
    return indices.getOrDefault(what.measure, Map.of()).getOrDefault(what.parameter, -1);
  }

  /** The estimators, the best possible, the floor, and then each bound. */
  List<Method> methods() {
    List<Method> methods = new ArrayList<>();
    for (EstimatorSpec spec : study.estimators()) {
      int column = methods.size();
      methods.add(
          new Method(
              spec.title(),
              study.hasModel() ? Captions.estimator(spec) : MeasureTable.methodName(study, column),
              column));
    }
    if (IntStream.range(0, points.size()).anyMatch(point -> study.planAt(point).hasBest())) {
      methods.add(new Method(study.bestName(), "Best possible", methods.size()));
    }
    if (study.bounds().stream().anyMatch(Bound::isFloor)) {
      methods.add(new Method(Study.FLOOR, Captions.bound(study, Study.FLOOR), null));
    }
    study.bounds().forEach(bound -> methods.add(new Method(bound.name(), bound.title(), null)));
    return methods;
  }

  Optional<Value> at(int point, Method method, Reported what) {
    Optional<Value> error =
        study.parameters().stream()
            .filter(
                parameter ->
                    what.measure.equals(MeasureRegistry.RMSE)
                        && parameter.name().equals(what.parameter))
            .flatMap(parameter -> ResultRow.of(run, point, parameter).stream())
            .filter(row -> row.method().equals(method.key))
            .findFirst()
            .map(row -> of(row, method));
    Integer column = method.column;
    MeasuredPoint measured = points.get(point);
    return error.isPresent() || column == null
        ? error
        : measured
            .find(column, what.measure, index(what))
            .map(
                value ->
                    new Value(
                        value.found(),
                        measured.isConditional(value) ? measured.shareCounted(value) : null,
                        false));
  }

  private Value of(ResultRow row, Method method) {
    Accuracy accuracy = row.accuracy();
    if (accuracy == null) {
      return new Value(new Measurement(row.rmse(), 0, row.rmse(), row.rmse(), 0), null, false);
    }
    TrackSums sums = points.get(row.point()).tally().of(requireNonNull(method.column));
    return new Value(
        accuracy.ofTheRoot(row.trials()),
        row.conditional() ? 1 - sums.shareFailed() : null,
        row.fewErrors() || row.underFloor());
  }
}
