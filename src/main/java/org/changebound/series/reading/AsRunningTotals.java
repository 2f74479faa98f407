package org.changebound.series.reading;

import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.CUMULATIVE;

import java.util.stream.Stream;
import org.changebound.table.Column;
import org.changebound.table.Doubt;

/** A column holds the count so far. A rate can rise throughout too, so the user must confirm it. */
final class AsRunningTotals implements Reading {
  @Override
  public Stream<Candidate> propose(Clues clues) {
    if (!clues.allowsCounts() || clues.options.hasAny(CUMULATIVE, COLUMN)) {
      return Stream.empty();
    }
    return clues.values.stream()
        .filter(clues::isRunningTotal)
        .map(column -> clues.asOneSeries(candidate(column, clues), column));
  }

  private static Candidate candidate(Column column, Clues clues) {
    if (clues.values.size() > 1) {
      return Candidate.offered(
              Doubt.Offer.of(
                  "Running totals in column " + column.title(),
                  COLUMN.of(column.key()),
                  CUMULATIVE.on()))
          .because(clues.severalColumns("counts"));
    }
    return Candidate.offered(Doubt.Offer.of("As running totals", CUMULATIVE.on()))
        .because(
            ": the values in column %s hardly ever fall, so they look like running totals."
                .formatted(column.title()));
  }
}
