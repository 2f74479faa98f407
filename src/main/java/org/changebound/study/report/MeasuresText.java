package org.changebound.study.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Study;
import org.changebound.text.Report;
import org.changebound.text.TextTable;

/** The tables of some points' measures, with their notes. */
final class MeasuresText {
  private MeasuresText() {}

  /** The status of a point is empty if it is complete. */
  static void append(
      Report text, Study study, List<MeasuredPoint> points, IntFunction<String> status) {
    List<PointTable> tables = PointTable.of(study);
    List<List<List<String>>> rows =
        Stream.<List<List<String>>>generate(ArrayList::new).limit(tables.size()).toList();
    Set<String> notes = new LinkedHashSet<>();
    points.forEach(
        point -> {
          for (int i = 0; i < tables.size(); i++) {
            String last = status.apply(point.point());
            for (List<String> row : tables.get(i).rows(point)) {
              rows.get(i).add(Stream.concat(row.stream(), Stream.of(last)).toList());
              last = "";
            }
          }
          notes.addAll(MeasureNotes.of(point));
        });
    for (int i = 0; i < tables.size(); i++) {
      if (!rows.get(i).isEmpty()) {
        var table =
            new TextTable(
                Stream.concat(tables.get(i).headings(study).stream(), Stream.of("")).toList());
        rows.get(i).forEach(table::add);
        text.append("\n" + tables.get(i).title() + "\n").append(table);
      }
    }
    text.append("\n" + String.join("\n", notes) + "\n");
    List<String> verdicts = PairTable.summary(study, points);
    text.append(verdicts.isEmpty() ? "" : "\n" + String.join("\n", verdicts) + "\n");
  }
}
