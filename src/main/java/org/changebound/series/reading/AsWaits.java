package org.changebound.series.reading;

import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.WAITS;

import java.util.stream.Stream;
import org.changebound.table.Column;
import org.changebound.table.Doubt;

/** A column holds the wait from each event to the next. */
final class AsWaits implements Reading {
  @Override
  public Stream<Candidate> propose(Clues clues) {
    if (clues.options.hasAny(WAITS)) {
      return clues.values.stream()
          .map(
              column ->
                  of(column, clues)
                      .against(true, clues.likelihood(column))
                      .because(clues.severalColumns("waiting times")));
    }
    if (clues.eventsAreGiven) {
      return (clues.timeless ? clues.values : clues.roles.times.subList(0, 1))
          .stream()
              .filter(column -> contradictsEvents(column, clues))
              .map(
                  column ->
                      Candidate.offered(offer(column, clues, !clues.timeless))
                          .because(
                              ": the numbers in column %s are in no order, and look like waits between events rather than their times."
                                  .formatted(column.title())));
    }
    return clues.values.stream().flatMap(column -> unasked(column, clues));
  }

  /** Whether a column that was to hold event times, but was not named, looks like waits. */
  static boolean contradictsEvents(Column column, Clues clues) {
    return clues.options.hasAny(EVENTS)
        && clues.roles.named == null
        && clues.roles.is(column, Shape::crowdTowardsZero);
  }

  private static Stream<Candidate> unasked(Column column, Clues clues) {
    if (clues.isNamedForWaits(column)) {
      boolean likeCounts = clues.roles.is(column, Shape::scatterLikeCounts);
      return Stream.of(
          of(column, clues)
              .against(
                  likeCounts,
                  column.isHeaded(Headings.ONLY_WAITS) ? Candidate.SLIGHT : Candidate.CLEAR)
              .because(
                  ": the heading %s speaks of waits, but the numbers could be counts."
                      .formatted(column.title())));
    }
    if (!clues.scattersLikeWaits(column) || clues.holdsEventTimes(column)) {
      return Stream.empty();
    }
    return Stream.of(
        clues
            .asOneSeries(Candidate.offered(offer(column, clues, false)), column)
            .because(
                ": the numbers in column %s scatter far too much for counts, and look like waits between events."
                    .formatted(column.title())));
  }

  private static Candidate of(Column column, Clues clues) {
    return Candidate.of(new Meaning.Waits(column), offer(column, clues, false));
  }

  private static Doubt.Offer offer(Column column, Clues clues, boolean named) {
    return named || clues.values.size() > 1
        ? Doubt.Offer.of(
            "Waiting times in column " + column.title(), WAITS.on(), COLUMN.of(column.key()))
        : Doubt.Offer.of("As waiting times", WAITS.on());
  }
}
