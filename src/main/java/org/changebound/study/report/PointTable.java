package org.changebound.study.report;

import java.util.List;
import java.util.stream.Stream;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Study;

/** A table for the terminal and the page, in which each point has a group of rows. */
sealed interface PointTable permits MeasureTable, PairTable {
  /** Those of the methods' measures, and then those of their differences. */
  static List<PointTable> of(Study study) {
    List<MeasureTable> measures = MeasureTable.of(study);
    return Stream.<PointTable>concat(
            measures.stream(),
            study.reference().stream()
                .flatMap(
                    reference -> measures.stream().map(table -> PairTable.like(table, reference))))
        .toList();
  }

  String title();

  List<String> headings(Study study);

  /** What a group's rows share stands only in the first. */
  List<List<String>> rows(MeasuredPoint point);
}
