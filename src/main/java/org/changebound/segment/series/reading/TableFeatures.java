package org.changebound.segment.series.reading;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.ReadOptions;
import org.jspecify.annotations.Nullable;

/** The features of a table by which the readings are scored, each computed once. */
final class TableFeatures {
  // A few rows can share a time, as in the hour that summer time repeats.
  static final int REPEATS_ONE_IN = 20;
  // Past this share of occupied periods, events would often share a time.
  private static final double FULL_GRID = 0.15;

  final ColumnRoles roles;
  final ReadOptions options;

  /** The columns that could hold the counts. */
  final List<Column> values;

  /** Of the likeliest column of times; null if it cannot be read, or is not needed. */
  final @Nullable TimeOrder order;

  final @Nullable Grouping grouping;

  /** Whether the user's options or the file's widths make sense only for counts. */
  final boolean countsAreAsked;

  /** Whether the user or the format says that each row is an event. */
  final boolean eventsAreGiven;

  /** Whether there are no times but the rows' numbers. */
  final boolean timeless;

  /** Whether many rows share a time, other than by labels that start again. */
  final boolean repeats;

  /** Whether the times fall as those of events do, and not as the labels of bins. */
  final boolean irregular;

  final boolean cyclic;
  private final boolean gridded;

  TableFeatures(ColumnRoles roles, ReadOptions options) {
    this.roles = roles;
    this.options = options;
    countsAreAsked =
        roles.named != null
            || roles.exposure != null
            || options.hasAny(Setting.CUMULATIVE, Setting.SUM, Setting.SCALE, Setting.ROUND)
            || options.has(Setting.NEGATIVE.of("missing"))
            || options.has(Setting.SKIPPED.of("zero"));
    eventsAreGiven =
        !options.hasAny(Setting.WAITS)
            && (options.hasAny(Setting.EVENTS)
                || (roles.named != null && roles.named.type() == Column.Type.TIME)
                || (roles.table.source().declared().events() && !countsAreAsked));
    timeless = roles.time().filter(time -> !roles.isRowNumber(time)).isEmpty();
    boolean settled = eventsAreGiven || options.hasAny(Setting.WAITS);
    TimeOrder found =
        settled ? null : roles.time().flatMap(Column::tryTimes).map(TimeOrder::new).orElse(null);
    order = found;
    cyclic =
        found != null
            && !found.times.isCalendar()
            && roles.is(roles.times.get(0), ValueShape::isCyclic);
    boolean shared = found != null && found.repeats() * REPEATS_ONE_IN > found.rows.length;
    repeats = shared && requireNonNull(found).repeats() > 1 && !cyclic;
    gridded =
        found != null && found.grid().filter(grid -> found.occupancy(grid) > FULL_GRID).isPresent();
    irregular =
        found != null
            && !timeless
            && !cyclic
            && !roles.adjoin()
            && (gridded ? shared && !found.isBalanced() : found.isRandom());
    Grouping groups =
        settled || roles.values.isEmpty() ? null : Grouping.find(roles, found).orElse(null);
    grouping = groups;
    values =
        roles.values.stream()
            .filter(
                column ->
                    groups == null || roles.values.size() == 1 || !column.equals(groups.column()))
            .toList();
  }

  boolean allowsCounts() {
    return !eventsAreGiven && !options.hasAny(Setting.WAITS);
  }

  boolean namesCounts() {
    return values.stream()
        .anyMatch(
            column -> column.hasWord(Headings.COUNT) && column.type() != Column.Type.QUANTITY);
  }

  boolean hasMark() {
    return values.stream().anyMatch(column -> column.hasWord(Headings.MARK));
  }

  /** Whether the numbers beside the times only describe events, as an energy or an id does. */
  boolean areMarks() {
    Predicate<Column> isMark =
        column ->
            column.hasWord(Headings.MARK)
                || column.type() == Column.Type.QUANTITY
                || roles.is(column, at -> at.isConstant() || (!gridded && at.isFractional()));
    return !countsAreAsked
        && !namesCounts()
        && (values.stream().allMatch(isMark) || (!gridded && hasMark()));
  }

  /**
   * A column of numbers with no times beside it, of which nothing was said but perhaps its name.
   */
  boolean isAlone(Column column) {
    return timeless
        && values.equals(List.of(column))
        && roles.exposure == null
        && !options.hasAny(Setting.SCALE, Setting.CUMULATIVE);
  }

  /** Whether neither its heading nor the options speak for counts. */
  boolean isOpen(Column column) {
    return !countsAreAsked && !column.hasWord(Headings.COUNT + "|" + Headings.TOTAL);
  }

  boolean holdsEventTimes(Column column) {
    if (!isAlone(column)) {
      return false;
    }
    if (roles.is(
            column, shape -> shape.isSortedList() && shape.isFractional() && !shape.opensWhole())
        && !options.hasAny(Setting.ROUND)) {
      return true;
    }
    boolean headed = column.hasWord(Headings.INSTANT) && Headings.namesTime(column);
    return isOpen(column)
        && !column.hasWord(Headings.WAIT)
        && (roles.is(
                column, shape -> (headed && !shape.crowdTowardsZero()) || shape.stepsAreWaits())
            || ColumnRoles.holdsDates(column));
  }

  boolean isNamedForWaits(Column column) {
    return isAlone(column)
        && isOpen(column)
        && column.hasWord(Headings.WAIT)
        && !holdsEventTimes(column);
  }

  boolean scattersLikeWaits(Column column) {
    return !countsAreAsked
        && (isOpen(column) || values.size() > 1)
        && (order == null || timeless || irregular)
        && roles.is(column, ValueShape::areWaits);
  }

  boolean isRunningTotal(Column column) {
    if (order == null || cyclic || (order.wasSorted && !options.hasAny(Setting.SUM))) {
      return roles.is(column, shape -> shape.isRunningTotal(column.hasWord(Headings.TOTAL)));
    }
    TimeOrder timed = order;
    return column
        .tryNumbers()
        .map(numbers -> Arrays.stream(timed.rows).mapToDouble(row -> numbers[row]).toArray())
        .filter(
            numbers ->
                new ValueShape(options.hasAny(Setting.SUM) ? timed.sums(numbers) : numbers)
                    .isRunningTotal(column.hasWord(Headings.TOTAL)))
        .isPresent();
  }

  /** Orders several columns by their headings and their cells, but never decides between them. */
  double likelihood(Column column) {
    if (values.size() == 1) {
      return 1;
    }
    return (column.hasWord(Headings.COUNT) ? 1 : column.hasWord(Headings.MARK) ? 0.7 : 0.85)
        * (roles.is(column, ValueShape::isFractional) ? 0.65 : 1);
  }

  /** Lowers the score of a reading as one series of counts, for each sign against that. */
  CandidateReading asOneSeries(CandidateReading candidate, Column column) {
    boolean summed = options.hasAny(Setting.SUM);
    return candidate
        .against(true, likelihood(column))
        .against(!summed && (grouping != null || repeats), CandidateReading.DECISIVE)
        .against(
            irregular && !countsAreAsked && !namesCounts(),
            areMarks() ? CandidateReading.DECISIVE : CandidateReading.SLIGHT)
        .against(holdsEventTimes(column), CandidateReading.DECISIVE);
  }

  String severalColumns(String what) {
    return values.size() < 2
        ? ""
        : options.say(
            " has several columns that could hold the %s: %s. Name one with %s.",
            what, Column.titles(values), Setting.COLUMN);
  }
}
