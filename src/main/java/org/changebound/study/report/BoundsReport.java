package org.changebound.study.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.BoundValue;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.certified.Certificate;
import org.changebound.study.bound.covering.Covering;
import org.changebound.study.result.Snapshot;
import org.changebound.text.Report;
import org.changebound.text.Text;
import org.changebound.text.TextTable;

/** One model's bounds, as a table. */
public final class BoundsReport {
  private BoundsReport() {}

  public static Report table(Snapshot run) {
    Model model = run.study().model(0);
    Bounds bounds = run.points().get(0).bounds().found();
    List<String> header = new ArrayList<>(List.of("parameter", "floor", "from"));
    bounds.known().forEach(bound -> header.add(bound.heading()));
    Optional<BoundValue.AtShifts> single = bounds.first(BoundValue.AtShifts.class);
    header.add(single.isEmpty() ? "" : "single's h");
    var table = new TextTable(header);
    for (Parameter parameter : Parameter.all(model)) {
      Optional<Bounds.Floor> floor = bounds.floor(parameter);
      List<String> cells = new ArrayList<>();
      cells.add(parameter.name());
      cells.add(rmse(floor.map(Bounds.Floor::mse)));
      cells.add(floor.map(best -> best.source().name()).orElse("-"));
      bounds.known().forEach(bound -> cells.add(rmse(bounds.mse(bound, parameter))));
      cells.add(single.map(best -> joined(best.h()[parameter.index()])).orElse(""));
      table.add(cells);
    }
    Report report =
        Report.of(Captions.model(model))
            .append("\n\nLower bounds on the RMSE (rates in counts a sample, changes in samples)\n")
            .append(table)
            .append("\n" + bounds.covering().map(BoundsReport::certificate).orElse(""));
    var found = bounds.first(BoundValue.Statistical.class).orElse(null);
    if (found != null && !found.certificates().isEmpty()) {
      report.append(bounds.covering().isPresent() ? "\n" : "");
      addEstimates(report, model, bounds, found.trials());
    }
    return report.append(
        remarks("Left out", run.study().leftOutAt(0))
            + remarks("Note", bounds.notes())
            + failures(run));
  }

  /** R(h) for one h. */
  public static Report matrix(Model model, int[] h, double[][] matrix) {
    var table = new TextTable(Stream.concat(Stream.of(""), model.parameters().stream()).toList());
    for (int i = 0; i < matrix.length; i++) {
      Stream<String> entries = Arrays.stream(matrix[i]).mapToObj(entry -> Text.rounded(entry, 6));
      table.add(Stream.concat(Stream.of(model.parameters().get(i)), entries).toList());
    }
    return Report.of(Captions.model(model))
        .append("\n\nR(h) at h = " + joined(h) + ", a lower bound on the error matrix\n")
        .append(table);
  }

  /** A line for each bound that has something to be said of it. */
  static String remarks(String kind, Map<String, String> byBound) {
    return byBound.entrySet().stream()
        .map(entry -> kind + ": " + entry.getKey() + " " + entry.getValue() + ".\n")
        .collect(Collectors.joining());
  }

  /** The same for a run. */
  static String notes(Snapshot run) {
    return Captions.statistical(run)
        + remarks(run.points().size() > 1 ? "At some points" : "Note", run.boundNotes())
        + failures(run);
  }

  private static String failures(Snapshot run) {
    Map<String, String> first = new TreeMap<>();
    run.points().forEach(point -> point.failedBounds().forEach(first::putIfAbsent));
    return remarks(run.points().size() > 1 ? "Missing at some points" : "Missing", first);
  }

  private static void addEstimates(Report report, Model model, Bounds bounds, long trials) {
    var table =
        new TextTable(List.of("parameter", "least RMSE", "std error", "over certified", ""));
    boolean flagged = false;
    for (Parameter parameter : Parameter.all(model)) {
      Certificate each = bounds.certificate(parameter).orElseThrow();
      flagged |= each.fewErrors();
      double least = Math.sqrt(each.estimate());
      table.add(
          List.of(
              parameter.name(),
              each.hasSeenErrors() ? Text.rounded(least, 4) : "none seen",
              least == 0 ? "-" : Text.rounded(each.standardError() / (2 * least), 2),
              each.floor() == 0 ? "-" : Text.rounded(1 + each.gap(), 4),
              each.fewErrors() ? "!" : ""));
    }
    report
        .append(
            "%s\nIts %s also estimate the least RMSE. That estimate is no floor.\n"
                .formatted(Captions.STATISTICAL, Text.count(trials, "trial")))
        .append(table)
        .append(
            flagged
                ? "\n! Too few errors were seen to trust the estimate, which may be far too low.\n"
                : "\n");
  }

  private static String certificate(Covering covering) {
    Double gap = covering.gap();
    String vectors = Text.count(covering.vectors(), "h-vector");
    return "B*: log det "
        + Text.rounded(covering.logDet(), 8)
        + (gap == null
            ? ". Not exhaustive: H was searched, and B* is known to cover only "
                + vectors
                + ", with no certificate.\n"
            : ", duality gap " + Text.rounded(gap, 2) + ", checked against all " + vectors + ".\n")
        + "Only the determinant of B* is a proven floor, not its diagonal.\n";
  }

  private static String rmse(Optional<Double> mse) {
    return mse.map(value -> Text.rounded(Math.sqrt(value), 4)).orElse("-");
  }

  private static String joined(int[] h) {
    return Arrays.stream(h).mapToObj(Integer::toString).collect(Collectors.joining(","));
  }
}
