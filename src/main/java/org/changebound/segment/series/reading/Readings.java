package org.changebound.segment.series.reading;

import java.util.Comparator;
import java.util.List;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;

/** Takes the reading that explains a table best. A close call is an error that suggests each. */
public final class Readings {
  private static final List<Reading> ALL =
      List.of(
          new SeveralSeries(),
          new AsRunningTotals(),
          new AsEvents(),
          new AsWaits(),
          new SkippedPeriods(),
          new AsCounts());

  // The best is taken only if it scores so many times the next.
  private static final double MARGIN = 3;
  private static final double WORTH_SUGGESTING = 0.1;

  private Readings() {}

  public static Interpretation choose(Table table, ReadOptions options) {
    var features = new TableFeatures(new ColumnRoles(table, options), options);
    List<CandidateReading> ranked =
        ALL.stream()
            .flatMap(reading -> reading.propose(features))
            .sorted(Comparator.comparingDouble(candidate -> -candidate.score()))
            .toList();
    if (ranked.isEmpty()) {
      String other = options.hasAny(Setting.WAITS) ? "waiting times" : "counts";
      String wanted = options.hasAny(Setting.EVENTS) ? "event times" : other;
      throw options.fault(
          "%s has no column of %s. Its columns are %s; name one with %s.",
          table.name(), wanted, Column.titles(table.columns()), Setting.COLUMN);
    }
    CandidateReading best = ranked.get(0);
    if (best.meaning() != null
        && (ranked.size() == 1 || best.score() >= MARGIN * ranked.get(1).score())) {
      return best.meaning();
    }
    List<CandidateReading> close =
        ranked.stream().filter(each -> each.score() >= WORTH_SUGGESTING * best.score()).toList();
    throw new AmbiguousInputException(
        table.name()
            + close.stream()
                .map(CandidateReading::cause)
                .filter(cause -> !cause.isEmpty())
                .findFirst()
                .orElse(" can be read in several ways."),
        close.stream().flatMap(each -> each.suggestions().stream()).toList());
  }
}
