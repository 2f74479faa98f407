package org.changebound.study.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.PairedValue;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.text.Text;

/**
 * Each method's measures less the reference's, with a word beside each difference that is clear.
 */
record PairTable(@Override String title, List<MeasureTable.Column> columns, boolean byChange)
    implements PointTable {
  static PairTable like(MeasureTable table, EstimatorSpec reference) {
    return new PairTable(
        table.title() + ", less " + reference.title() + " on the same trials",
        table.columns().stream().filter(column -> !column.overBest()).toList(),
        table.byChange());
  }

  @Override
  public List<String> headings(Study study) {
    List<String> headings = MeasureTable.placeHeadings(study);
    headings.addAll(byChange ? List.of("change", "method") : List.of("method"));
    for (MeasureTable.Column column : columns) {
      headings.add(column.heading());
      if (column.measure().equals(MeasureRegistry.RMSE)) {
        headings.add(PairedValue.RATIO);
      }
    }
    return headings;
  }

  @Override
  public List<List<String>> rows(MeasuredPoint point) {
    List<List<String>> rows = new ArrayList<>();
    List<Integer> methods =
        point.study().planAt(point.point()).tracks().stream()
            .filter(track -> track.versus() != null)
            .map(Track::method)
            .toList();
    int groups = byChange ? Math.min(point.changes(), MeasureTable.MOST_CHANGES) : 1;
    for (int group = 0; group < groups; group++) {
      for (int method : methods) {
        List<String> cells = MeasureTable.place(point, rows.isEmpty());
        if (byChange) {
          cells.add(method == methods.get(0) ? "t" + (group + 1) : "");
        }
        cells.add(MeasureTable.methodName(point.study(), method));
        for (MeasureTable.Column column : columns) {
          Optional<PairedValue> pair =
              point.pair(method, column.measure(), byChange ? group : column.index());
          cells.add(pair.map(found -> cell(point, found)).orElse("-"));
          if (column.measure().equals(MeasureRegistry.RMSE)) {
            cells.add(
                pair.map(PairedValue::ratio).map(ratio -> PlusMinus.facing(ratio, 1)).orElse("-"));
          }
        }
        rows.add(cells);
      }
    }
    return rows;
  }

  /** A sentence for each method, over all of the points. */
  static List<String> summary(Study study, List<MeasuredPoint> points) {
    Map<Integer, Map<PairedValue.Verdict, Integer>> counts = new TreeMap<>();
    for (MeasuredPoint point : points) {
      for (PairedValue pair : point.pairs().values()) {
        counts
            .computeIfAbsent(pair.column(), first -> new TreeMap<>())
            .merge(pair.verdict(study.scenario(point.point())), 1, Integer::sum);
      }
    }
    List<String> sentences = new ArrayList<>();
    counts.forEach(
        (method, verdicts) ->
            sentences.add(
                "In %s with %s, %s is %s."
                    .formatted(
                        Text.count(
                            verdicts.values().stream().mapToInt(count -> count).sum(),
                            "comparison"),
                        study.reference().orElseThrow().title(),
                        study.estimators().get(method).title(),
                        Text.listed(
                            verdicts.entrySet().stream()
                                .map(
                                    each ->
                                        (each.getKey() == PairedValue.Verdict.UNCLEAR
                                                ? "not clearly different"
                                                : "clearly " + each.getKey().label())
                                            + " in "
                                            + Text.grouped(each.getValue()))))));
    return sentences;
  }

  private static String cell(MeasuredPoint point, PairedValue pair) {
    PairedValue.Verdict verdict = pair.verdict(point.study().scenario(point.point()));
    return PlusMinus.facing(pair.difference(), 0)
        + (pair.conditional() ? MeasureTable.share(point.shareCounted(pair)) : "")
        + (verdict == PairedValue.Verdict.UNCLEAR ? "" : " " + verdict.label());
  }
}
