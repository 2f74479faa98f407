package org.changebound.series.reading;

import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.WAITS;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.changebound.table.Column;
import org.changebound.table.Doubt;
import org.changebound.table.Field;

/** Each row is one event, and a column holds its time. */
final class AsEvents implements Reading {
  private static final int FEWEST_TO_TELL = 5;

  @Override
  public Stream<Candidate> propose(Clues clues) {
    Column named = clues.roles.named;
    if (clues.options.hasAny(WAITS)
        || (clues.options.hasAny(CUMULATIVE) && !clues.eventsAreGiven)) {
      return Stream.empty();
    }
    if (named != null) {
      return clues.eventsAreGiven || clues.holdsEventTimes(named)
          ? Stream.of(by(named, "As event times"))
          : Stream.empty();
    }
    if (clues.timeless
        && !clues.values.isEmpty()
        && !clues.roles.table.source().declared().events()) {
      return clues.values.stream().flatMap(column -> ofNumbers(column, clues));
    }
    if (!clues.eventsAreGiven && (clues.countsAreAsked || clues.timeless)) {
      return Stream.empty();
    }
    List<Column> rivals = rivals(clues.roles);
    return rivals.stream()
        .map(
            time ->
                weighed(
                    rivals.size() == 1
                        ? eachRow(time)
                        : by(time, "Events by " + time.title())
                            .because(
                                " has several columns that could hold the event times: %s."
                                    .formatted(Column.titles(rivals))),
                    time,
                    clues));
  }

  private static Candidate by(Column time, String meaning) {
    return Candidate.of(
        new Meaning.Events(time), Doubt.Offer.of(meaning, EVENTS.on(), COLUMN.of(time.key())));
  }

  private static Candidate eachRow(Column time) {
    return Candidate.of(
        new Meaning.Events(time), Doubt.Offer.of("Each row as an event", EVENTS.on()));
  }

  /** The likeliest column of times, and those that are just as likely. */
  private static List<Column> rivals(ColumnRoles roles) {
    Column first = roles.time().orElse(null);
    if (first == null || first.isHeaded("time|timestamp") || roles.isRowNumber(first)) {
      return Stream.ofNullable(first).toList();
    }
    return roles.times.stream()
        .filter(
            column ->
                column.type() == first.type()
                    && column.hasWord(Headings.INSTANT) == first.hasWord(Headings.INSTANT)
                    && !roles.isRowNumber(column))
        .toList();
  }

  /** Numbers with no times beside them. */
  private static Stream<Candidate> ofNumbers(Column column, Clues clues) {
    Candidate candidate = by(column, "As event times").because(clues.severalColumns("event times"));
    if (clues.eventsAreGiven || clues.holdsEventTimes(column)) {
      return Stream.of(
          candidate.against(AsWaits.contradictsEvents(column, clues), Candidate.SLIGHT));
    }
    if (clues.countsAreAsked || !clues.isAlone(column) || clues.isNamedForWaits(column)) {
      return Stream.empty();
    }
    boolean rising = clues.isRunningTotal(column);
    return rising || clues.scattersLikeWaits(column)
        ? Stream.of(candidate.against(true, rising ? Candidate.SLIGHT : Candidate.CLEAR))
        : Stream.empty();
  }

  /**
   * Events that filled much of a grid would often share a time. So such rows are periods, whose
   * counts may be among the words.
   */
  private static Candidate withoutCounts(Candidate candidate, double filled, Clues clues) {
    Optional<Column> spoiled =
        clues.roles.others.stream()
            .filter(
                column ->
                    filled > 0.5
                        && column.sample().stream()
                            .allMatch(cell -> cell.matches("\\D{0,8}\\d[\\d.,]*\\D{0,8}")))
            .findFirst();
    if (filled < 1 && spoiled.isEmpty()) {
      return candidate;
    }
    return Candidate.offered(Doubt.Offer.of("As events all the same", EVENTS.on()))
        .because(
            " has no column of counts, and its times are too evenly spaced to be those of events. "
                + spoiled
                    .map(
                        column ->
                            "Column %s has cells such as '%s'; if they are the counts, write them as plain numbers."
                                .formatted(
                                    column.title(),
                                    column.sample().stream().findFirst().orElse("")))
                    .orElse(
                        clues.options.say(
                            "Its columns are %s; name one with %s.",
                            Column.titles(clues.roles.table.columns()), COLUMN)));
  }

  private static Candidate weighed(Candidate candidate, Column time, Clues clues) {
    TimeOrder order = clues.order;
    if (clues.eventsAreGiven || order == null) {
      return candidate
          .against(AsWaits.contradictsEvents(time, clues), Candidate.SLIGHT)
          .against(!clues.eventsAreGiven && !clues.values.isEmpty(), Candidate.DECISIVE);
    }
    double filled = order.repeats() > 0 ? 0 : order.grid().map(order::occupancy).orElse(0.0);
    if (clues.values.isEmpty()) {
      return filled > 0 && order.distinct() > FEWEST_TO_TELL
          ? withoutCounts(candidate, filled, clues)
          : candidate;
    }
    // Sizes such as "12 kB" on scattered days are as likely marks as counts.
    boolean sized =
        filled < 0.9
            && clues.values.stream().allMatch(column -> column.type() == Column.Type.QUANTITY);
    boolean panel = clues.grouping != null && clues.grouping.isPanel();
    Candidate explained =
        candidate.cause().isEmpty()
            ? candidate.because(
                ": the times in column %s %s, so each row may be one event and no count."
                    .formatted(time.title(), order.repeats() > 0 ? "repeat" : "are irregular"))
            : candidate;
    // This reading ignores the numbers, and so loses wherever they look like counts.
    return explained
        .against(!clues.irregular && !sized, clues.repeats ? Candidate.CLEAR : Candidate.DECISIVE)
        .against(
            clues.namesCounts()
                || clues.values.stream().anyMatch(column -> column.is(Field.Role.VALUES)),
            clues.hasMark() && clues.values.size() > 1 ? Candidate.SLIGHT : Candidate.CLEAR)
        .against(panel, clues.areMarks() ? Candidate.SLIGHT : Candidate.CLEAR);
  }
}
