package org.changebound.study.report;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.result.PointState;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Track;
import org.changebound.text.Csv;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** results.csv, which has rows only for a study of a model. */
public final class ResultsCsv {
  private static final String HEADER =
      "point,snr_db,length,tau,beta,parameter,method,mse,mse_std_error,rmse,rmse_low,rmse_high,trials,"
          + "alpha,source,flag,status,rmse_over_floor\n";

  private ResultsCsv() {}

  public static String of(Snapshot run) {
    return of(run, Csv::cell);
  }

  /** The function makes a cell of a method's name, which is the only text of a user's here. */
  public static String of(Snapshot run, UnaryOperator<String> cell) {
    var text = new StringBuilder(HEADER);
    for (int point = 0; point < run.points().size() && run.study().hasModel(); point++) {
      Model model = run.study().model(point);
      String cells = pointCells(run, point);
      String alphas = model.alpha().stream().map(Text::exact).collect(Collectors.joining(" "));
      Set<String> failedNames = run.points().get(point).failedBounds().keySet();
      List<Bound> failed =
          BoundRegistry.ALL.stream().filter(bound -> failedNames.contains(bound.name())).toList();
      for (Parameter parameter : run.study().parameters()) {
        String start = cells + "," + parameter.name() + ",";
        for (ResultRow row : ResultRow.of(run, point, parameter)) {
          text.append(start)
              .append(cell.apply(row.method()))
              .append(',')
              .append(rowCells(run, row, alphas));
        }
        for (Bound bound : failed) {
          if (bound.parameters(model).contains(parameter)) {
            text.append(start).append("%s,,,,,,,%s,,,failed,\n".formatted(bound.name(), alphas));
          }
        }
      }
    }
    return text.toString();
  }

  private static String pointCells(Snapshot run, int number) {
    Point point = run.study().points().get(number);
    Model model = point.model();
    return String.join(
        ",",
        Integer.toString(number),
        number(point.snrDb()),
        Integer.toString(model.length()),
        Integer.toString(model.tau()),
        number(model.beta()));
  }

  private static String rowCells(Snapshot run, ResultRow row, String alphas) {
    Accuracy accuracy = row.accuracy();
    return String.join(
        ",",
        number(row.mse()),
        accuracy == null ? "" : number(accuracy.standardError()),
        number(row.rmse()),
        accuracy == null ? "" : number(accuracy.low()),
        accuracy == null ? "" : number(accuracy.high()),
        accuracy == null ? "" : Long.toString(row.trials()),
        alphas,
        row.source() == null ? "" : row.source().name(),
        flag(run, row),
        status(run, row),
        number(row.overFloor()) + "\n");
  }

  /** The point's status or, where part of the point has failed, that of the row's own work. */
  private static String status(Snapshot run, ResultRow row) {
    PointState state = run.points().get(row.point());
    if (state.failures().isEmpty()) {
      return Captions.status(run, row.point());
    }
    if (row.accuracy() != null) {
      Track track = Track.of(Study.called(row.method(), run.study().estimators()).get(0));
      return state.trials().of(track).fault() != null
          ? "failed"
          : state.trials().isOpen(track, run.study().planAt(row.point())) ? "partial" : "complete";
    }
    boolean whole =
        !row.method().equals(Study.FLOOR)
            || state.bounds().unfinished().keySet().stream().noneMatch(Bound::isFloor);
    return whole ? "complete" : "partial";
  }

  private static String flag(Snapshot run, ResultRow row) {
    Bounds bounds = run.points().get(row.point()).bounds().found();
    Optional<BoundValue> value = BoundRegistry.find(row.method()).flatMap(bounds::value);
    if (value.orElse(null) instanceof BoundValue.Ellipsoid found) {
      return !found.covering().exhaustive()
          ? "not-exhaustive"
          : found.covering().missesItsAim() ? "loose" : "";
    }
    if (value.orElse(null) instanceof BoundValue.Statistical) {
      return bounds.certificate(row.parameter()).orElseThrow().tight() ? "statistical" : "loose";
    }
    if (row.conditional()) {
      return "conditional";
    }
    return row.underFloor() ? "under-floor" : row.fewErrors() ? "few-errors" : "";
  }

  private static String number(@Nullable Double value) {
    return value == null ? "" : Text.exact(value);
  }
}
