package org.changebound.study.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Point;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.SeriesMeasure;
import org.changebound.text.Text;

/**
 * Methods against measures, as in a paper, for the terminal and the page. Each point has a group of
 * rows, in which the best of each column is marked.
 *
 * @param byChange whether each true change has a group of its own
 * @param timed whether it ends with the time for a call, and the trials
 */
record MeasureTable(@Override String title, List<Column> columns, boolean byChange, boolean timed)
    implements PointTable {
  /** The changes that tables and figures show. */
  static final int MOST_CHANGES = 5;

  static final String TOLD = " †";

  /**
   * One of a measure's means, or its ratio to the best possible. In a table by change, the row
   * gives the index.
   */
  record Column(String heading, Measure measure, int index, boolean overBest) {}

  /**
   * One for the measures of the whole series, one for each measure with parameters of its own, and
   * one for the changes.
   */
  static List<MeasureTable> of(Study study) {
    boolean hasBest =
        IntStream.range(0, study.points().size()).anyMatch(point -> study.planAt(point).hasBest());
    Map<String, List<Column>> whole = new LinkedHashMap<>(Map.of("", new ArrayList<>()));
    List<Column> changes = new ArrayList<>();
    for (Measure measure : study.measures().measures()) {
      if (measure instanceof ChangeMeasure) {
        changes.add(new Column(measure.name(), measure, 0, false));
        if (hasBest && measure instanceof ChangeMeasure.WithBest) {
          changes.add(new Column("/best", measure, 0, true));
        }
      } else if (measure instanceof SeriesMeasure) {
        requireNonNull(whole.get("")).add(new Column(measure.name(), measure, 0, false));
      } else {
        whole.put(
            measure.name(),
            IntStream.range(0, measure.size(0))
                .mapToObj(i -> new Column(measure.parameter(i), measure, i, false))
                .toList());
      }
    }
    List<MeasureTable> tables = new ArrayList<>();
    whole.forEach(
        (name, columns) -> {
          if (!columns.isEmpty()) {
            tables.add(
                new MeasureTable(
                    name.isEmpty()
                        ? "The whole series"
                        : name + ": " + columns.get(0).measure.title(),
                    columns,
                    false,
                    tables.isEmpty()));
          }
        });
    if (!changes.isEmpty()) {
      tables.add(new MeasureTable("Each change", changes, true, tables.isEmpty()));
    }
    return tables;
  }

  @Override
  public List<String> headings(Study study) {
    List<String> headings = placeHeadings(study);
    headings.addAll(byChange ? List.of("change", "method") : List.of("method"));
    columns.forEach(column -> headings.add(column.heading));
    headings.addAll(timed ? List.of("time/call", "trials") : List.of());
    return headings;
  }

  @Override
  public List<List<String>> rows(MeasuredPoint point) {
    Study study = point.study();
    List<List<String>> rows = new ArrayList<>();
    int groups = byChange ? Math.min(point.changes(), MOST_CHANGES) : 1;
    int methods = point.bestColumn() + (byChange && study.planAt(point.point()).hasBest() ? 1 : 0);
    for (int group = 0; group < groups; group++) {
      for (int method = 0; method < methods; method++) {
        List<String> cells = place(point, rows.isEmpty());
        if (byChange) {
          cells.add(method == 0 ? "t" + (group + 1) : "");
        }
        cells.add(methodName(study, method));
        for (Column column : columns) {
          cells.add(
              point
                  .find(method, column.measure, byChange ? group : column.index)
                  .map(value -> cell(point, value, column))
                  .orElse("-"));
        }
        if (timed) {
          cells.add(point.tally().of(method).seconds().map(mean -> time(mean.value())).orElse("-"));
          long trials = point.tally().of(method).trials();
          boolean same =
              !rows.isEmpty() && (method == 0 || trials == point.tally().of(method - 1).trials());
          cells.add(same ? "" : Text.grouped(trials));
        }
        rows.add(cells);
      }
    }
    return rows;
  }

  /** With a mark if it is told the number of changes. */
  static String methodName(Study study, int column) {
    if (column == study.estimators().size()) {
      return study.bestName() + TOLD;
    }
    EstimatorSpec spec = study.estimators().get(column);
    return spec.title() + (spec.toldCount() ? TOLD : "");
  }

  static List<String> placeHeadings(Study study) {
    List<String> headings = new ArrayList<>(study.hasModel() ? List.of() : List.of("scenario"));
    study.axes().forEach(axis -> headings.add(axis.key()));
    return headings;
  }

  static List<String> place(MeasuredPoint point, boolean shown) {
    Point at = point.study().points().get(point.point());
    List<String> cells = new ArrayList<>(point.study().hasModel() ? List.of() : List.of(at.name()));
    point.study().axes().forEach(axis -> cells.add(axis.textAt(at)));
    cells.replaceAll(cell -> shown ? cell : "");
    return cells;
  }

  private static String cell(MeasuredPoint point, MeasuredValue value, Column column) {
    if (column.overBest) {
      return point.overBest(value).map(ratio -> Text.rounded(ratio, 3)).orElse("-");
    }
    String share = point.isConditional(value) ? share(point.shareCounted(value)) : "";
    List<MeasuredValue> rivals = point.rivals(value);
    return mark(point, value, rivals)
        + PlusMinus.of(value.found(), rivals.stream().map(MeasuredValue::found).toList())
        + share;
  }

  /**
   * A method that is told the number of changes wins some columns for that alone, so the best of
   * the others has a mark too.
   */
  private static String mark(MeasuredPoint point, MeasuredValue value, List<MeasuredValue> rivals) {
    List<MeasuredValue> untold =
        rivals.stream()
            .filter(each -> !point.study().estimators().get(each.column()).toldCount())
            .toList();
    return point.leads(value, rivals) ? "*" : point.leads(value, untold) ? "°" : "";
  }

  /** Of the trials that a value rests on. One that leaves out any must never read as 100%. */
  static String share(double counted) {
    long percent = Math.min(99, Math.round(100 * counted));
    return " (" + (percent == 0 ? "<1" : percent) + "%)";
  }

  private static String time(double seconds) {
    if (seconds >= 1) {
      return Text.rounded(seconds, 2) + " s";
    }
    return seconds >= 1e-3
        ? Text.rounded(seconds * 1e3, 2) + " ms"
        : Text.rounded(seconds * 1e6, 2) + " µs";
  }
}
