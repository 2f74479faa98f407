package org.changebound.report;

import java.util.Optional;
import java.util.stream.Collectors;
import org.changebound.base.Text;
import org.changebound.bound.BoundRegistry;
import org.changebound.bound.BoundValue;
import org.changebound.model.Model;
import org.changebound.montecarlo.Accuracy;
import org.changebound.result.ResultRow;
import org.changebound.result.Snapshot;
import org.changebound.study.Point;
import org.jspecify.annotations.Nullable;

/**
 * results.csv. No cell can hold a comma, a quote or a formula: a method is a Java class's name at
 * most.
 */
public final class ResultsCsv {
  private static final String HEADER =
      "point,snr_db,length,tau,beta,parameter,method,mse,mse_std_error,rmse,rmse_low,rmse_high,trials,"
          + "alpha,source,flag,status,rmse_over_floor\n";

  private ResultsCsv() {}

  public static String of(Snapshot run) {

    return ResultRow.all(run)
        .map(row -> line(run, row))
        .collect(Collectors.joining("", HEADER, ""));
  }

  private static String line(Snapshot run, ResultRow row) {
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
        row.parameter().name(),
        row.method(),
        number(row.mse()),
        accuracy == null ? "" : number(accuracy.standardError()),
        number(row.rmse()),
        accuracy == null ? "" : number(accuracy.low()),
        accuracy == null ? "" : number(accuracy.high()),
        accuracy == null ? "" : Long.toString(row.trials()),
        model.alpha().stream().map(Text::exact).collect(Collectors.joining(" ")),
        row.source() == null ? "" : row.source().name(),
        flag(run, row),
        Captions.status(run, row.point()),
        number(row.overFloor()) + "\n");
  }

  private static String flag(Snapshot run, ResultRow row) {
    Optional<BoundValue> value =
        BoundRegistry.find(row.method())
            .flatMap(run.points().get(row.point()).bounds().found()::value);
    if (value.orElse(null) instanceof BoundValue.Ellipsoid found) {
      return !found.covering().exhaustive()
          ? "not-exhaustive"
          : found.covering().missesItsAim() ? "loose" : "";
    }
    if (value.orElse(null) instanceof BoundValue.Statistical found) {
      return found.certificate(row.parameter()).orElseThrow().tight() ? "statistical" : "loose";
    }
    return row.fewErrors() ? "few-errors" : "";
  }

  private static String number(@Nullable Double value) {
    return value == null ? "" : Text.exact(value);
  }
}
