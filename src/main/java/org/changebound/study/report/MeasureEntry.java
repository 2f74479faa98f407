package org.changebound.study.report;

import java.util.List;
import java.util.Map;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.measure.Measurement;
import org.jspecify.annotations.Nullable;

/** A row of measures.csv, as JSON. */
record MeasureEntry(
    int point,
    String method,
    Map<String, Object> options,
    String measure,
    String parameter,
    double value,
    @Nullable Double stdError,
    @Nullable Double low,
    @Nullable Double high,
    long trials,
    @Nullable Double overBest) {

  static List<MeasureEntry> of(MeasuredPoint point) {
    return point.values().stream().map(value -> of(point, value)).toList();
  }

  private static MeasureEntry of(MeasuredPoint point, MeasuredValue value) {
    Measurement found = value.found();
    return new MeasureEntry(
        point.point(),
        point.method(value.column()),
        point.options(value.column()),
        value.measure().name(),
        value.parameter(),
        found.value(),
        finite(found.standardError()),
        finite(found.low()),
        finite(found.high()),
        found.trials(),
        point.overBest(value).orElse(null));
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
