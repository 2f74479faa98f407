package org.changebound.study.report;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.jspecify.annotations.Nullable;

/**
 * The measures' part of the page's messages. The tables come as text, so that they read as the
 * terminal's do.
 */
final class MeasureViews {
  /**
   * What is the same for a whole run.
   *
   * @param methods the estimators, and then the best possible
   */
  record Header(
      List<Table> tables, List<Charted> quantities, MeasureLayout layout, List<String> methods) {}

  record Table(String title, List<String> headings) {}

  record Charted(String label, String title) {}

  /**
   * One point.
   *
   * @param rows for each table
   * @param marks for each quantity and method
   */
  record AtPoint(
      List<List<List<String>>> rows, List<List<@Nullable Mark>> marks, List<String> notes) {}

  record Mark(float value, float low, float high, boolean conditional) {}

  private final Study study;
  private final List<PointTable> tables;
  private final List<MeasureLayout.Quantity> quantities;

  MeasureViews(Study study) {
    this.study = study;
    tables = PointTable.of(study);
    quantities = MeasureLayout.quantities(study, MeasureTable.MOST_CHANGES);
  }

  Header header() {
    return new Header(
        tables.stream().map(table -> new Table(table.title(), table.headings(study))).toList(),
        quantities.stream().map(each -> new Charted(each.label(), each.measure().title())).toList(),
        MeasureLayout.of(study),
        IntStream.rangeClosed(0, study.estimators().size())
            .mapToObj(column -> MeasureTable.methodName(study, column))
            .toList());
  }

  /** Null where the chart of the RMSE tells all. */
  @Nullable AtPoint at(Snapshot run, int number) {
    if (!MeasuredPoint.areShown(study, Stream.of(run.points().get(number).trials().total()))) {
      return null;
    }
    MeasuredPoint point = MeasuredPoint.of(run, number);
    return new AtPoint(
        tables.stream().map(table -> table.rows(point)).toList(),
        quantities.stream()
            .map(
                each ->
                    IntStream.rangeClosed(0, point.bestColumn())
                        .mapToObj(column -> mark(point, column, each))
                        .toList())
            .toList(),
        MeasureNotes.of(point));
  }

  private static @Nullable Mark mark(
      MeasuredPoint point, int column, MeasureLayout.Quantity quantity) {
    return point
        .find(column, quantity.measure(), quantity.index())
        .map(value -> MeasuresFigure.sample(0, point, value))
        .map(
            sample ->
                new Mark(
                    (float) sample.y(),
                    (float) sample.low(),
                    (float) sample.high(),
                    sample.hollow()))
        .orElse(null);
  }
}
