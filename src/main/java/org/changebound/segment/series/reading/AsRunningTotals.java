package org.changebound.segment.series.reading;

import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;

/** A column holds the count so far. A rate can rise throughout too, so the user must confirm it. */
final class AsRunningTotals implements Reading {
  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    if (!features.allowsCounts() || features.options.hasAny(Setting.CUMULATIVE, Setting.COLUMN)) {
      return Stream.empty();
    }
    return features.values.stream()
        .filter(features::isRunningTotal)
        .map(column -> features.asOneSeries(candidate(column, features), column));
  }

  private static CandidateReading candidate(Column column, TableFeatures features) {
    if (features.values.size() > 1) {
      String meaning = "Running totals in column " + column.title();
      var totals = Suggestion.of(meaning, Setting.COLUMN.of(column.key()), Setting.CUMULATIVE.on());
      return CandidateReading.suggested(totals).because(features.severalColumns("counts"));
    }
    return CandidateReading.suggested(Suggestion.of("As running totals", Setting.CUMULATIVE.on()))
        .because(
            ": the values in column %s hardly ever fall, so they look like running totals."
                .formatted(column.title()));
  }
}
