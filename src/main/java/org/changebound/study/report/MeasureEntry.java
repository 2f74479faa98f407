package org.changebound.study.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.trial.PairedValue;
import org.changebound.study.trial.measure.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * A row of measures.csv, as JSON.
 *
 * @param versus in a row of a pair, the title of the reference
 * @param verdict and there, what its interval says of the method
 */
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
    @Nullable Double overBest,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String versus,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String verdict) {
  private record Row(int column, String measure, String parameter, Measurement found) {}

  static List<MeasureEntry> of(MeasuredPoint point) {
    return point.values().stream()
        .map(
            value ->
                of(
                    point,
                    new Row(
                        value.column(), value.measure().name(), value.parameter(), value.found()),
                    point.overBest(value).orElse(null),
                    null))
        .toList();
  }

  /** Each difference, and after that of two RMSEs their ratio. */
  static List<MeasureEntry> ofPairs(MeasuredPoint point) {
    List<MeasureEntry> entries = new ArrayList<>();
    for (PairedValue pair : point.pairs().values()) {
      String verdict = pair.verdict(point.study().scenario(point.point())).label();
      entries.add(
          of(
              point,
              new Row(pair.column(), pair.measure().name(), pair.parameter(), pair.difference()),
              null,
              verdict));
      Measurement ratio = pair.ratio();
      if (ratio != null) {
        entries.add(
            of(
                point,
                new Row(pair.column(), PairedValue.RATIO, pair.parameter(), ratio),
                null,
                verdict));
      }
    }
    return entries;
  }

  private static MeasureEntry of(
      MeasuredPoint point, Row row, @Nullable Double overBest, @Nullable String verdict) {
    return new MeasureEntry(
        point.point(),
        point.method(row.column),
        point.options(row.column),
        row.measure,
        row.parameter,
        row.found.value(),
        finite(row.found.standardError()),
        finite(row.found.low()),
        finite(row.found.high()),
        row.found.trials(),
        overBest,
        verdict == null ? null : point.study().reference().orElseThrow().title(),
        verdict);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
