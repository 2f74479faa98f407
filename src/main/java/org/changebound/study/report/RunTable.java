package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.EstimatorWarnings;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Axis;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.text.Report;
import org.changebound.text.Text;
import org.changebound.text.TextTable;
import org.jspecify.annotations.Nullable;

/**
 * A run's results for people. A model's RMSEs come first: each change along the sweep, or every
 * parameter of one point.
 */
public final class RunTable {
  private final Snapshot run;
  private final Study study;
  private final boolean hasFloor;
  // The bounds that are no floors, and so have a column each.
  private final List<Bound> beside;
  private boolean fewErrors;
  private boolean rareErrors;
  private boolean underFloor;
  private boolean conditional;

  private RunTable(Snapshot run) {
    this.run = run;
    study = run.study();
    hasFloor = study.bounds().stream().anyMatch(Bound::isFloor);
    beside = study.bounds().stream().filter(bound -> !bound.isFloor()).toList();
  }

  public static Report of(Snapshot run, String directory) {
    return new RunTable(run).render(directory);
  }

  private Report render(String directory) {
    var text = new Report();
    text.append(Text.printable(study.name()))
        .append(": ")
        .append(Captions.study(study))
        .append("\n");
    text.append(Captions.extent(run)).append("\n");
    if (study.hasModel()) {
      appendErrors(text);
    }
    if (MeasuredPoint.areShown(run)) {
      MeasuresText.append(text, study, MeasuredPoint.all(run).toList(), this::status);
    }
    EstimatorWarnings.of(run, directory).forEach(warning -> text.append("\n" + warning + "\n"));
    return text;
  }

  private String status(int point) {
    return run.isFinished(point) ? "" : Captions.statusInWords(run, point);
  }

  private void appendErrors(Report text) {
    if (run.points().size() == 1) {
      TextTable table = table(List.of("parameter"));
      for (Parameter parameter : study.parameters()) {
        table.add(row(List.of(parameter.name()), 0, parameter));
      }
      text.append("\nRMSE (rates in counts a sample, changes in samples)\n").append(table);
    } else {
      for (Parameter parameter : Parameter.changes(study.model(0))) {
        TextTable table = table(study.axes().stream().map(Axis::key).toList());
        for (int point = 0; point < run.points().size(); point++) {
          Point at = study.points().get(point);
          table.add(
              row(study.axes().stream().map(axis -> axis.textAt(at)).toList(), point, parameter));
        }
        text.append("\nRMSE of ").append(parameter.name()).append(", in samples\n").append(table);
      }
    }
    text.append("\n").append(notes());
  }

  private TextTable table(List<String> leading) {
    List<String> header = new ArrayList<>(leading);
    if (hasFloor) {
      header.addAll(List.of("floor", "from"));
    }
    beside.forEach(bound -> header.add(bound.heading()));
    for (EstimatorSpec estimator : study.estimators()) {
      header.addAll(hasFloor ? List.of(estimator.title(), "/floor") : List.of(estimator.title()));
    }
    if (!study.estimators().isEmpty()) {
      header.add("trials");
    }
    header.add("");
    return new TextTable(header);
  }

  private List<String> row(List<String> leading, int point, Parameter parameter) {
    Map<String, ResultRow> results =
        ResultRow.of(run, point, parameter).stream()
            .collect(Collectors.toMap(ResultRow::method, row -> row));
    List<String> cells = new ArrayList<>(leading);
    if (hasFloor) {
      ResultRow floor = results.get(Study.FLOOR);
      cells.add(cell(floor));
      cells.add(floor == null ? "-" : requireNonNull(floor.source()).name());
    }
    beside.forEach(bound -> cells.add(cell(results.get(bound.name()))));
    for (EstimatorSpec estimator : study.estimators()) {
      ResultRow result = results.get(estimator.title());
      cells.add(cell(result) + (result != null && result.conditional() ? " ‡" : ""));
      conditional |= result != null && result.conditional();
      Double ratio = result == null || result.mse() == 0 ? null : result.overFloor();
      if (hasFloor) {
        cells.add(ratio == null ? "-" : Text.rounded(ratio, 3));
      }
    }
    if (!study.estimators().isEmpty()) {
      cells.add(Captions.range(run.trialsOfEstimators(point)));
    }
    cells.add(status(point));
    return cells;
  }

  private String cell(@Nullable ResultRow result) {
    if (result == null) {
      return "-";
    }
    Accuracy accuracy = result.accuracy();
    String rmse = Text.rounded(result.rmse(), 3);
    if (result.underFloor()) {
      underFloor = true;
      return rmse + " (too low) !!";
    }
    if (accuracy == null || accuracy.high() == 0) {
      return rmse;
    }
    if (accuracy.fewErrors()) {
      fewErrors = true;
      rareErrors |= result.rareErrors();
      return (accuracy.mse() == 0 ? "none seen" : rmse)
          + " (< "
          + Text.rounded(accuracy.high(), 2)
          + ") !";
    }
    double percent = 50 * (accuracy.high() - accuracy.low()) / accuracy.rmse();
    // A long run's interval is narrow, but must not read as zero.
    return rmse
        + " ±"
        + (percent < 0.1 ? Text.rounded(percent, 1) : String.format(Locale.ROOT, "%4.1f", percent))
        + "%";
  }

  /** A sweep's tables show no rates, but a wrong interval must not pass unseen. */
  private String unseenUnderFloor() {
    List<String> places =
        ResultRow.all(run)
            .filter(
                row -> run.points().size() > 1 && !row.parameter().isChange() && row.underFloor())
            .map(row -> row.parameter().name() + " of point " + row.point())
            .distinct()
            .toList();
    return places.isEmpty()
        ? ""
        : "Some rates' intervals lie under their floors, and so are too low: "
            + Text.few(places, place -> place)
            + ".\n";
  }

  private String notes() {
    var notes = new StringBuilder();
    if (!study.estimators().isEmpty()) {
      notes
          .append("± is the half-width of the 95% interval")
          .append(hasFloor ? ", and /floor the RMSE over the floor." : ".");
      notes.append(run.points().size() > 1 ? " The rates are in results.csv.\n" : "\n");
    }
    if (fewErrors) {
      notes.append(Captions.fewErrors(study, rareErrors));
    }
    if (underFloor) {
      notes.append(Captions.UNDER_FLOOR);
    }
    if (conditional) {
      notes.append("‡ leaves out the trials on which it failed, so no floor holds for it.\n");
    }
    if (run.pointsProvisional() > 0) {
      notes.append(
          "The floor is provisional at "
              + Text.count(run.pointsProvisional(), "point")
              + ": bounds that are still to come may raise it.\n");
    }
    notes.append(unseenUnderFloor());
    Map<String, String> leftOut = new LinkedHashMap<>();
    IntStream.range(0, run.points().size())
        .forEach(point -> study.leftOutAt(point).forEach(leftOut::putIfAbsent));
    notes.append(BoundsReport.remarks("Left out", leftOut));
    notes.append(BoundsReport.notes(run));
    if (run.points().stream()
        .flatMap(point -> point.bounds().found().covering().stream())
        .anyMatch(covering -> !covering.exhaustive())) {
      notes.append("H was too large to sweep, so B* comes from a search and has no certificate.\n");
    }
    return notes.toString();
  }
}
