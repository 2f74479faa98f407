package org.changebound.study.report;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.measure.WeightedMean;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * measures.csv and timings.csv. Users' text goes through the given function, which makes a cell of
 * it.
 */
public final class MeasuresCsv {
  private MeasuresCsv() {}

  public static String measures(Snapshot run, UnaryOperator<String> cell) {
    var text =
        new StringBuilder(header(run.study(), cell))
            .append("measure,parameter,versus,value,std_error,low,high,trials\n");
    for (int number = 0; number < run.points().size(); number++) {
      var point = MeasuredPoint.of(run, number);
      String place = place(run.study(), number, cell);
      Map<List<Object>, String> methods = new HashMap<>();
      for (MeasureEntry row :
          Stream.concat(MeasureEntry.of(point).stream(), MeasureEntry.ofPairs(point).stream())
              .toList()) {
        text.append(place)
            .append(
                methods.computeIfAbsent(
                    List.of(row.method(), row.options()),
                    first -> method(row.method(), row.options(), cell)))
            .append(
                String.join(
                    ",",
                    row.measure(),
                    row.parameter(),
                    cell.apply(requireNonNullElse(row.versus(), "")),
                    number(row.value()),
                    number(row.stdError()),
                    number(row.low()),
                    number(row.high()),
                    row.trials() + "\n"));
      }
    }
    return text.toString();
  }

  /** The mean time for a call, which is kept apart because it differs from run to run. */
  public static String timings(Snapshot run, UnaryOperator<String> cell) {
    Study study = run.study();
    var text = new StringBuilder(header(study, cell)).append("seconds,trials\n");
    for (int point = 0; point < run.points().size(); point++) {
      Tally tally = run.points().get(point).trials().total();
      for (int column = 0; column < study.estimators().size(); column++) {
        EstimatorSpec spec = study.estimators().get(column);
        WeightedMean mean = tally.of(column).seconds().orElse(null);
        if (mean != null) {
          text.append(place(study, point, cell))
              .append(method(spec.label(), spec.options(), cell))
              .append(Text.rounded(mean.value(), 3) + "," + mean.trials() + "\n");
        }
      }
    }
    return text.toString();
  }

  /** Of the cells of {@link #place} and {@link #method}. Like those, it ends in a comma. */
  static String header(Study study, UnaryOperator<String> cell) {
    var text = new StringBuilder("point,scenario,");
    study.axes().forEach(axis -> text.append(cell.apply(axis.key())).append(','));
    return text.append("method,options,").toString();
  }

  static String place(Study study, int point, UnaryOperator<String> cell) {
    Point at = study.points().get(point);
    var text = new StringBuilder(point + "," + cell.apply(at.name()) + ",");
    study.axes().forEach(axis -> text.append(cell.apply(axis.textAt(at))).append(','));
    return text.toString();
  }

  static String method(String label, Map<String, Object> options, UnaryOperator<String> cell) {
    return cell.apply(label)
        + ","
        + cell.apply(options.isEmpty() ? "" : Json.compact(options))
        + ",";
  }

  private static String number(@Nullable Double value) {
    return value != null && Double.isFinite(value) ? Text.exact(value) : "";
  }
}
