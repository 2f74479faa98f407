package org.changebound.study.report;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.text.Json;
import org.changebound.text.Text;

/**
 * measures.csv and timings.csv. Users' text goes through the given function, which makes a cell of
 * it.
 */
public final class MeasuresCsv {
  private MeasuresCsv() {}

  public static String measures(Snapshot run, UnaryOperator<String> cell) {
    var text =
        header(run.study(), cell)
            .append("measure,parameter,versus,value,std_error,low,high,trials\n");
    MeasuredPoint.all(run)
        .forEach(
            point -> {
              List<String> methods = methodCells(point, cell);
              for (MeasuredValue value : point.values()) {
                Measurement found = value.found();
                text.append(methods.get(value.column()))
                    .append(
                        String.join(
                            ",",
                            value.measure().name(),
                            value.parameter(),
                            "",
                            number(found.value()),
                            number(found.standardError()),
                            number(found.low()),
                            number(found.high()),
                            found.trials() + "\n"));
              }
            });
    return text.toString();
  }

  /** The mean time for a call, which is kept apart because it differs from run to run. */
  public static String timings(Snapshot run, UnaryOperator<String> cell) {
    var text = header(run.study(), cell).append("seconds,trials\n");
    for (int number = 0; number < run.points().size(); number++) {
      var point =
          new MeasuredPoint(
              run.study(), number, run.points().get(number).trials().total(), Map.of());
      List<String> methods = methodCells(point, cell);
      for (int column = 0; column < point.bestColumn(); column++) {
        String method = methods.get(column);
        point
            .tally()
            .means()
            .seconds(column)
            .ifPresent(
                mean ->
                    text.append(method)
                        .append(Text.rounded(mean.value(), 3))
                        .append(',')
                        .append(mean.trials())
                        .append('\n'));
      }
    }
    return text.toString();
  }

  private static StringBuilder header(Study study, UnaryOperator<String> cell) {
    var text = new StringBuilder("point,scenario,");
    study.axes().forEach(axis -> text.append(cell.apply(axis.key())).append(','));
    return text.append("method,options,");
  }

  /** The start of each method's rows. */
  private static List<String> methodCells(MeasuredPoint point, UnaryOperator<String> cell) {
    Point at = point.study().points().get(point.point());
    var place =
        new StringBuilder()
            .append(point.point())
            .append(',')
            .append(cell.apply(at.name()))
            .append(',');
    point.study().axes().forEach(axis -> place.append(cell.apply(axis.textAt(at))).append(','));
    return IntStream.rangeClosed(0, point.bestColumn())
        .mapToObj(
            column ->
                place
                    + cell.apply(point.method(column))
                    + ","
                    + cell.apply(
                        point.options(column).isEmpty() ? "" : Json.compact(point.options(column)))
                    + ",")
        .toList();
  }

  private static String number(double value) {
    return Double.isFinite(value) ? Text.exact(value) : "";
  }
}
