package org.changebound.report;

import java.util.List;
import java.util.stream.Collectors;
import org.changebound.base.Text;
import org.changebound.bound.Covering;
import org.changebound.model.Model;
import org.changebound.study.Accuracy;
import org.changebound.study.BoundKind;
import org.changebound.study.Point;
import org.changebound.study.ResultRow;
import org.changebound.study.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * results.csv. No cell can hold a comma, a quote or a formula: a method is a Java class's name at
 * most.
 */
public final class ResultsCsv {
  private static final String HEADER =
      "point,snr_db,length,tau,beta,parameter,method,mse,mse_std_error,rmse,rmse_low,rmse_high,trials,"
          + "alpha,source,flag,status\n";

  private ResultsCsv() {}

  public static String of(Snapshot run) {
    List<String> parameters = run.study().parameters();
    return ResultRow.all(run)
        .map(row -> line(run, parameters, row))
        .collect(Collectors.joining("", HEADER, ""));
  }

  private static String line(Snapshot run, List<String> parameters, ResultRow row) {
    Point point = run.study().points().get(row.point());
    Model model = point.model();
    Accuracy accuracy = row.accuracy();
    return String.join(
        ",",
        Integer.toString(row.point()),
        number(point.snrDb()),
        Integer.toString(model.length()),
        Integer.toString(model.tau()),
        number(model.beta()),
        parameters.get(row.parameter()),
        row.method(),
        number(row.mse()),
        accuracy == null ? "" : number(accuracy.standardError()),
        number(row.rmse()),
        accuracy == null ? "" : number(accuracy.low()),
        accuracy == null ? "" : number(accuracy.high()),
        accuracy == null ? "" : Long.toString(row.trials()),
        model.alpha().stream().map(Text::exact).collect(Collectors.joining(" ")),
        row.source() == null ? "" : row.source().label(),
        flag(run, row),
        Captions.status(run, row.point()) + "\n");
  }

  private static String flag(Snapshot run, ResultRow row) {
    Covering covering = run.points().get(row.point()).bounds().bounds().covering();
    if (row.method().equals(BoundKind.COVERING.label())
        && covering != null
        && !covering.exhaustive()) {
      return "not-exhaustive";
    }
    return row.fewErrors() ? "few-errors" : "";
  }

  private static String number(@Nullable Double value) {
    return value == null ? "" : Text.exact(value);
  }
}
