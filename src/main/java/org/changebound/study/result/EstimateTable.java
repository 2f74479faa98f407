package org.changebound.study.result;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.changebound.base.InputException;
import org.changebound.input.format.TableFile;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Table;
import org.changebound.model.Parameter;
import org.changebound.text.Text;

/**
 * A user's estimates for a study's trials, read from a table with the columns point, trial and one
 * for each parameter that was estimated.
 *
 * @param parameters the parameters that the file has
 * @param byPoint for each wanted point in turn, the estimates of trial 0, 1, 2 and so on
 */
public record EstimateTable(List<Parameter> parameters, List<List<double[]>> byPoint) {

  /** Each of the points must have each trial from 0 to trials - 1 exactly once. */
  public static EstimateTable read(
      Path file, List<Parameter> known, List<Integer> points, long trials) {
    try {
      return of(TableFile.plain(file), known, points, trials);
    } catch (AmbiguousInputException ambiguity) {
      throw new InputException(
          ambiguity.cause() + " Save the estimates alone, as CSV with decimal points.");
    }
  }

  private static EstimateTable of(
      Table table, List<Parameter> known, List<Integer> points, long trials) {
    String name = table.name();
    List<String> parameterNames = known.stream().map(Parameter::name).toList();
    List<Parameter> parameters =
        known.stream().filter(each -> !table.headed(each.name()).isEmpty()).toList();
    if (parameters.isEmpty()
        || table.headed("trial").isEmpty()
        || (points.size() > 1 && table.headed("point").isEmpty())) {
      throw new InputException(
          "%s needs a header with %s, and at least one of %s."
              .formatted(
                  name,
                  points.size() > 1 ? "point, trial" : "trial",
                  String.join(", ", parameterNames)));
    }
    Function<String, double[]> column =
        heading -> table.find(name, heading).numbers(!parameterNames.contains(heading));
    double[] pointColumn = table.headed("point").isEmpty() ? null : column.apply("point");
    double[] trialColumn = column.apply("trial");
    List<double[]> values = parameters.stream().map(Parameter::name).map(column).toList();

    Map<Long, Map<Long, double[]>> found = new HashMap<>();
    for (int row = 0; row < table.size(); row++) {
      long point =
          pointColumn == null
              ? points.get(0)
              : index(
                  table, row, "point", pointColumn, points.get(0), points.get(points.size() - 1));
      long trial = index(table, row, "trial", trialColumn, 0, trials - 1);
      double[] estimate = new double[values.size()];
      for (int i = 0; i < estimate.length; i++) {
        estimate[i] = values.get(i)[row];
        if (!(Math.abs(estimate[i]) < 1e60)) {
          String fault = "trial " + trial + " has no usable " + parameters.get(i).name();
          throw table.error(row, fault + ". Every trial needs a finite estimate.");
        }
      }
      if (found.computeIfAbsent(point, none -> new HashMap<>()).put(trial, estimate) != null) {
        throw table.error(
            row, "trial " + trial + " of point " + point + " is repeated. Keep one row for it.");
      }
    }
    return new EstimateTable(
        parameters,
        points.stream()
            .map(point -> inOrder(name, point, found.getOrDefault((long) point, Map.of()), trials))
            .toList());
  }

  private static long index(
      Table table, int row, String what, double[] column, long first, long last) {
    double value = column[row];
    if (!(value >= (double) first && value <= (double) last && value == Math.rint(value))) {
      throw table.error(
          row,
          "%s %s is not among those to be scored, %s to %s. Give score the same study and flags as simulate."
              .formatted(what, Text.exact(value), first, last));
    }
    return (long) value;
  }

  private static List<double[]> inOrder(
      String name, int point, Map<Long, double[]> byTrial, long trials) {
    if (byTrial.size() < trials) {
      long first =
          LongStream.range(0, trials)
              .filter(trial -> !byTrial.containsKey(trial))
              .findFirst()
              .orElseThrow();
      throw new InputException(
          "%s: point %s is missing %s of the study's %s, first trial %s. Leaving out hard trials would flatter an estimator; add them, or give score the same --trials and --point as simulate."
              .formatted(
                  name,
                  point,
                  Text.grouped(trials - byTrial.size()),
                  Text.count(trials, "trial"),
                  first));
    }
    return LongStream.range(0, trials).mapToObj(byTrial::get).toList();
  }
}
