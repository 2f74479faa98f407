package org.changebound.segment.series.reading;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.Suggestion;

/** Each row is one event, and a column holds its time. */
final class AsEvents implements Reading {
  private static final int FEWEST_TO_TELL = 5;

  @Override
  public Stream<CandidateReading> propose(TableFeatures features) {
    Column named = features.roles.named;
    if (features.options.hasAny(Setting.WAITS)
        || (features.options.hasAny(Setting.CUMULATIVE) && !features.eventsAreGiven)) {
      return Stream.empty();
    }
    if (named != null) {
      return features.eventsAreGiven || features.holdsEventTimes(named)
          ? Stream.of(by(named, "As event times"))
          : Stream.empty();
    }
    if (features.timeless
        && !features.values.isEmpty()
        && !features.roles.table.source().declared().events()) {
      return features.values.stream().flatMap(column -> ofNumbers(column, features));
    }
    if (!features.eventsAreGiven && (features.countsAreAsked || features.timeless)) {
      return Stream.empty();
    }
    List<Column> rivals = rivals(features.roles);
    String several =
        " has several columns that could hold the event times: " + Column.titles(rivals) + ".";
    Function<Column, CandidateReading> reading =
        time ->
            rivals.size() == 1
                ? eachRow(time)
                : by(time, "Events by " + time.title()).because(several);
    return rivals.stream().map(time -> weighed(reading.apply(time), time, features));
  }

  private static CandidateReading by(Column time, String meaning) {
    return CandidateReading.of(
        new Interpretation.Events(time),
        Suggestion.of(meaning, Setting.EVENTS.on(), Setting.COLUMN.of(time.key())));
  }

  private static CandidateReading eachRow(Column time) {
    return CandidateReading.of(
        new Interpretation.Events(time),
        Suggestion.of("Each row as an event", Setting.EVENTS.on()));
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
  private static Stream<CandidateReading> ofNumbers(Column column, TableFeatures features) {
    CandidateReading candidate =
        by(column, "As event times").because(features.severalColumns("event times"));
    if (features.eventsAreGiven || features.holdsEventTimes(column)) {
      return Stream.of(
          candidate.against(AsWaits.contradictsEvents(column, features), CandidateReading.SLIGHT));
    }
    if (features.countsAreAsked || !features.isAlone(column) || features.isNamedForWaits(column)) {
      return Stream.empty();
    }
    boolean rising = features.isRunningTotal(column);
    return rising || features.scattersLikeWaits(column)
        ? Stream.of(
            candidate.against(true, rising ? CandidateReading.SLIGHT : CandidateReading.CLEAR))
        : Stream.empty();
  }

  /**
   * Events that filled much of a grid would often share a time. These do not, so the rows are
   * periods, and their counts may be in a column that was read as text.
   */
  private static CandidateReading withoutCounts(
      CandidateReading candidate, double filled, TableFeatures features) {
    Optional<Column> spoiled =
        features.roles.others.stream()
            .filter(
                column ->
                    filled > 0.5
                        && column.sample().stream()
                            .allMatch(cell -> cell.matches("\\D{0,8}\\d[\\d.,]*\\D{0,8}")))
            .findFirst();
    if (filled < 1 && spoiled.isEmpty()) {
      return candidate;
    }
    return CandidateReading.suggested(Suggestion.of("As events all the same", Setting.EVENTS.on()))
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
                        features.options.say(
                            "Its columns are %s; name one with %s.",
                            Column.titles(features.roles.table.columns()), Setting.COLUMN)));
  }

  private static CandidateReading weighed(
      CandidateReading candidate, Column time, TableFeatures features) {
    TimeOrder order = features.order;
    if (features.eventsAreGiven || order == null) {
      return candidate
          .against(AsWaits.contradictsEvents(time, features), CandidateReading.SLIGHT)
          .against(
              !features.eventsAreGiven && !features.values.isEmpty(), CandidateReading.DECISIVE);
    }
    double filled = order.repeats() > 0 ? 0 : order.grid().map(order::occupancy).orElse(0.0);
    if (features.values.isEmpty()) {
      return filled > 0 && order.distinct() > FEWEST_TO_TELL
          ? withoutCounts(candidate, filled, features)
          : candidate;
    }
    // On scattered days, a size such as "12 kB" may as well describe an event as be a count.
    boolean sized =
        filled < 0.9
            && features.values.stream().allMatch(column -> column.type() == Column.Type.QUANTITY);
    boolean panel = features.grouping != null && features.grouping.isPanel();
    CandidateReading explained =
        candidate.cause().isEmpty()
            ? candidate.because(
                ": the times in column %s %s, so each row may be one event and no count."
                    .formatted(time.title(), order.repeats() > 0 ? "repeat" : "are irregular"))
            : candidate;
    // This reading ignores the numbers, and so loses wherever they look like counts.
    return explained
        .against(
            !features.irregular && !sized,
            features.repeats ? CandidateReading.CLEAR : CandidateReading.DECISIVE)
        .against(
            features.namesCounts()
                || features.values.stream().anyMatch(column -> column.is(Field.Role.VALUES)),
            features.hasMark() && features.values.size() > 1
                ? CandidateReading.SLIGHT
                : CandidateReading.CLEAR)
        .against(panel, features.areMarks() ? CandidateReading.SLIGHT : CandidateReading.CLEAR);
  }
}
