package org.changebound.study.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.changebound.study.bound.Bounds;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Score;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.text.Json;
import org.changebound.text.Report;
import org.changebound.text.Text;
import org.changebound.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Scores as a table or as JSON. */
public final class ScoreReport {
  private ScoreReport() {}

  private record Entry(
      int point,
      @Nullable Double snrDb,
      String parameter,
      long trials,
      double mse,
      @Nullable Double mseStdError,
      double rmse,
      double rmseLow,
      double rmseHigh,
      boolean fewErrors,
      @Nullable Double floorRmse,
      @Nullable String floorSource,
      boolean underFloor) {}

  public static String json(
      Study study, List<Score> scores, List<MeasuredPoint> points, List<String> warnings) {
    List<Tally> tallies = points.stream().map(MeasuredPoint::tally).toList();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("scores", scores.stream().map(score -> entry(study, score)).toList());
    if (MeasuredPoint.areShown(study, tallies.stream())) {
      fields.put(
          "measures", points.stream().flatMap(point -> MeasureEntry.of(point).stream()).toList());
    }
    Optional.of(
            Stream.concat(EstimatorWarnings.of(study, points).stream(), warnings.stream()).toList())
        .filter(any -> !any.isEmpty())
        .ifPresent(any -> fields.put("warnings", any));
    return Json.pretty(fields);
  }

  /** The snapshot is of the run that computed the floors, and supplies their notes. */
  public static Report text(
      Study study, List<Score> scores, List<MeasuredPoint> points, Snapshot floors) {
    List<Tally> tallies = points.stream().map(MeasuredPoint::tally).toList();
    Report text = Report.of(study.name() + ": " + Captions.study(study) + "\n");
    if (!scores.isEmpty()) {
      text.append("\n" + table(study, scores, floors));
    }
    if (MeasuredPoint.areShown(study, tallies.stream())) {
      MeasuresText.append(text, study, points, point -> "");
    }
    EstimatorWarnings.of(study, points).forEach(warning -> text.append(warning + "\n"));
    return text;
  }

  private static String table(Study study, List<Score> scores, Snapshot floors) {
    List<String> header = new ArrayList<>(study.axes().stream().map(Axis::key).toList());
    header.addAll(
        List.of(
            "parameter", "floor", "from", "your RMSE", "95% interval", "over floor", "trials", ""));
    var table = new TextTable(header);
    for (Score score : scores) {
      Entry entry = entry(study, score);
      Double floor = entry.floorRmse;
      List<String> cells = new ArrayList<>();
      study.axes().forEach(axis -> cells.add(axis.textAt(study.points().get(score.point()))));
      cells.add(entry.parameter);
      cells.add(floor == null ? "-" : Text.rounded(floor, 3));
      cells.add(Objects.requireNonNullElse(entry.floorSource, "-"));
      cells.add(Text.rounded(entry.rmse, 3));
      cells.add(Text.rounded(entry.rmseLow, 3) + " to " + Text.rounded(entry.rmseHigh, 3));
      cells.add(floor == null || floor == 0 ? "-" : Text.rounded(entry.rmse / floor, 3) + "x");
      cells.add(Text.grouped(entry.trials));
      cells.add(entry.underFloor ? "!!" : entry.fewErrors ? "!" : "");
      table.add(cells);
    }
    boolean flagged =
        scores.stream().anyMatch(score -> score.accuracy().fewErrors() && !score.underFloor());
    boolean rare =
        scores.stream()
            .anyMatch(score -> score.accuracy().hasRareErrors(score.parameter(), score.trials()));
    String notes =
        (flagged ? Captions.fewErrors(study, rare) : "")
            + (scores.stream().anyMatch(Score::underFloor) ? Captions.UNDER_FLOOR : "")
            + BoundsReport.notes(floors);
    return table + (notes.isEmpty() ? "" : "\n" + notes);
  }

  private static Entry entry(Study study, Score score) {
    Accuracy accuracy = score.accuracy();
    Bounds.Floor floor = score.floor();
    return new Entry(
        score.point(),
        study.points().get(score.point()).snrDb(),
        score.parameter().name(),
        score.trials(),
        accuracy.mse(),
        accuracy.standardError(),
        accuracy.rmse(),
        accuracy.low(),
        accuracy.high(),
        accuracy.fewErrors(),
        floor == null ? null : Math.sqrt(floor.mse()),
        floor == null ? null : floor.source().name(),
        score.underFloor());
  }
}
