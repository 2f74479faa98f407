package org.changebound.segment.series.reading;

import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;

/** A column holds the wait from each event to the next. */
final class AsWaits implements Reading {
  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    if (features.options.hasAny(Setting.WAITS)) {
      return features.values.stream()
          .map(
              column ->
                  of(column, features)
                      .against(true, features.likelihood(column))
                      .because(features.severalColumns("waiting times")));
    }
    if (features.eventsAreGiven) {
      return (features.timeless ? features.values : features.roles.times.subList(0, 1))
          .stream()
              .filter(column -> contradictsEvents(column, features))
              .map(
                  column ->
                      CandidateReading.suggested(suggestion(column, features, !features.timeless))
                          .because(
                              ": the numbers in column %s are in no order, and look like waits between events rather than their times."
                                  .formatted(column.title())));
    }
    return features.values.stream().flatMap(column -> unasked(column, features));
  }

  /** Whether a column that was to hold event times, but was not named, looks like waits. */
  static boolean contradictsEvents(Column column, TableFeatures features) {
    return features.options.hasAny(Setting.EVENTS)
        && features.roles.named == null
        && features.roles.is(column, ValueShape::crowdTowardsZero);
  }

  private static Stream<CandidateReading> unasked(Column column, TableFeatures features) {
    if (features.isNamedForWaits(column)) {
      boolean likeCounts = features.roles.is(column, ValueShape::scatterLikeCounts);
      double weight =
          column.isHeaded(Headings.ONLY_WAITS) ? CandidateReading.SLIGHT : CandidateReading.CLEAR;
      String cause =
          ": the heading %s speaks of waits, but the numbers could be counts."
              .formatted(column.title());
      return Stream.of(of(column, features).against(likeCounts, weight).because(cause));
    }
    if (!features.scattersLikeWaits(column) || features.holdsEventTimes(column)) {
      return Stream.empty();
    }
    return Stream.of(
        features
            .asOneSeries(CandidateReading.suggested(suggestion(column, features, false)), column)
            .because(
                ": the numbers in column %s scatter far too much for counts, and look like waits between events."
                    .formatted(column.title())));
  }

  private static CandidateReading of(Column column, TableFeatures features) {
    return CandidateReading.of(
        new Interpretation.Waits(column), suggestion(column, features, false));
  }

  private static Suggestion suggestion(Column column, TableFeatures features, boolean named) {
    return named || features.values.size() > 1
        ? Suggestion.of(
            "Waiting times in column " + column.title(),
            Setting.WAITS.on(),
            Setting.COLUMN.of(column.key()))
        : Suggestion.of("As waiting times", Setting.WAITS.on());
  }
}
