package org.changebound.study.store;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.scenario.Sampling;
import org.jspecify.annotations.Nullable;

/**
 * A study as it is stored. Like every record here or in it, it is part of the format: see {@link
 * Migrations}.
 *
 * @param averaging absent for plain
 */
record StudyRecord(
    String name,
    List<String> axes,
    List<Point> points,
    List<EstimatorSpec> estimators,
    MeasureChoice measures,
    List<String> bounds,
    double certifiedBudget,
    long trials,
    @Nullable Double precision,
    String sampling,
    @Nullable String averaging,
    long seed,
    String definition) {

  static StudyRecord of(Study study) {
    return new StudyRecord(
        study.name(),
        study.axes().stream().map(Axis::key).toList(),
        study.points(),
        study.estimators(),
        study.measures(),
        study.bounds().stream().map(Bound::name).toList(),
        study.certifiedBudget(),
        study.trials(),
        study.precision(),
        study.sampling().label(),
        study.averaging().label(),
        study.seed(),
        study.definition());
  }

  /** A bound that only a later release knows is passed over. */
  Study toStudy() {
    return new Study(
        name,
        axes.stream().map(Axis::new).toList(),
        points,
        estimators,
        measures,
        bounds.stream().flatMap(bound -> BoundRegistry.find(bound).stream()).toList(),
        certifiedBudget,
        trials,
        precision,
        labelled(Sampling.values(), Sampling::label, sampling),
        averaging == null
            ? Averaging.PLAIN
            : labelled(Averaging.values(), Averaging::label, averaging),
        seed,
        definition);
  }

  private static <T> T labelled(T[] values, Function<T, String> label, String wanted) {
    return Arrays.stream(values)
        .filter(value -> label.apply(value).equals(wanted))
        .findFirst()
        .orElseThrow();
  }
}
