package org.changebound.series;

import static org.changebound.base.Setting.BY;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.NEGATIVE;
import static org.changebound.base.Setting.ROUND;
import static org.changebound.base.Setting.SCALE;
import static org.changebound.base.Setting.SKIPPED;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.WAITS;
import static org.changebound.base.Setting.WHERE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.base.Text;
import org.changebound.series.reading.Headings;
import org.changebound.series.reading.Shape;
import org.changebound.series.reading.TimeOrder;
import org.changebound.table.Column;
import org.changebound.table.Doubt;
import org.changebound.table.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a table is: counts over time, events, running totals or waiting times. Where no one
 * reading is clearly right, it stops with the command for each.
 */
final class TableMeaning {
  // A few rows can share a time, as in the hour that summer time repeats.
  private static final int REPEATS_ONE_IN = 20;
  private static final int MOST_OFFERS = 6;

  sealed interface Reading {}

  /** The order is null if the rows are taken as they come. */
  record Counts(Column values, @Nullable TimeOrder order, List<String> warnings)
      implements Reading {}

  record Events(Column time) implements Reading {}

  record Waits(Column waits) implements Reading {}

  private record Stop(String cause, List<Doubt.Offer> offers) {
    Stop(String cause) {
      this(cause, new ArrayList<>());
    }

    Stop or(String meaning, Setting.Choice... choices) {
      offers.add(Doubt.Offer.of(meaning, choices));
      return this;
    }

    Doubt stop() {
      return new Doubt(cause, offers);
    }
  }

  private final ColumnRoles roles;
  private final ReadOptions options;
  private final String name;
  private final List<String> warnings = new ArrayList<>();

  TableMeaning(ColumnRoles roles, ReadOptions options) {
    this.roles = roles;
    this.options = options;
    name = roles.table.name();
  }

  Reading decide() {
    if (options.hasAny(WAITS)) {
      return new Waits(onlyValue("waiting times", column -> Optional.empty()));
    }
    if (options.hasAny(EVENTS)) {
      return new Events(namedEvents());
    }
    Column named = roles.named;
    if (named != null && named.type() == Column.Type.TIME) {
      return new Events(named);
    }
    if (!countsAreAsked() && roles.table.source().declared().events()) {
      return new Events(roles.time().orElseGet(() -> roles.values.get(0)));
    }
    if (roles.values.isEmpty()) {
      return bareTimes();
    }
    Optional<TimeOrder> order = roles.time().flatMap(Column::tryTimes).map(TimeOrder::new);
    boolean timeless = roles.time().filter(time -> !ColumnRoles.isRowNumber(time)).isEmpty();
    if (timeless
        && roles.values.size() == 1
        && roles.exposure == null
        && !options.hasAny(SCALE)
        && !options.hasAny(EVENTS, WAITS, CUMULATIVE)) {
      Optional<Reading> other = loneNumbers(roles.values.get(0));
      if (other.isPresent()) {
        return other.get();
      }
    }
    if (order.isPresent() && !timeless && !countsAreAsked() && areMarkedEvents(order.get())) {
      return new Events(eventTime());
    }
    return counts(roles.time().flatMap(time -> ofAllRows(time, order)).orElse(null));
  }

  private boolean countsAreAsked() {
    return roles.named != null
        || options.hasAny(EVENTS, WAITS, CUMULATIVE)
        || options.hasAny(SUM)
        || roles.exposure != null
        || options.hasAny(SCALE)
        || options.hasAny(ROUND)
        || options.has(NEGATIVE.of("missing"))
        || options.has(SKIPPED.of("zero"));
  }

  /** Empty if rows that have no time are better kept where the file has them. */
  private Optional<TimeOrder> ofAllRows(Column time, Optional<TimeOrder> order) {
    long untimed =
        order
            .map(
                found ->
                    IntStream.range(0, time.size())
                        .filter(
                            row ->
                                Double.isNaN(found.times.positions()[row])
                                    && !roles.values.get(0).isMissing(row))
                        .count())
            .orElse(0L);
    // In a sorted file, a row without a time still has its place.
    if (order.isEmpty() || (untimed > 0 && order.get().wasSorted && order.get().repeats() == 0)) {
      warnings.add(
          "Some labels in column "
              + time.title()
              + " are missing or cannot be read as times. Rows were taken in the file's order.");
      return Optional.empty();
    }
    if (untimed > 0) {
      warnings.add("Left out " + Text.count(untimed, "row") + " without a time that can be read.");
    }
    return order;
  }

  private Column namedEvents() {
    if (roles.named != null) {
      return roles.named;
    }
    Column time =
        roles.times.stream().allMatch(ColumnRoles::isRowNumber) && !roles.values.isEmpty()
            ? onlyValue("event times", column -> Optional.empty())
            : eventTime();
    if (ColumnRoles.is(time, Shape::crowdTowardsZero)) {
      throw new Stop(
              "%s: the numbers in column %s are in no order, and look like waits between events rather than their times."
                  .formatted(name, time.title()))
          .or("As waiting times", WAITS.on())
          .or("As event times all the same", COLUMN.of(time.key()))
          .stop();
    }
    return time;
  }

  private Column eventTime() {
    Column first = roles.time().orElseThrow(() -> noColumn("event times"));
    List<Column> rivals =
        roles.times.stream()
            .filter(
                column ->
                    column.type() == first.type()
                        && column.hasWord(Headings.INSTANT) == first.hasWord(Headings.INSTANT)
                        && !ColumnRoles.isRowNumber(column))
            .toList();
    if (rivals.size() < 2 || first.isHeaded("time|timestamp")) {
      return first;
    }
    var doubt =
        new Stop(
            "%s has several columns that could hold the event times: %s."
                .formatted(name, Column.titles(rivals)));
    rivals.stream()
        .limit(MOST_OFFERS)
        .forEach(column -> doubt.or("By " + column.title(), EVENTS.on(), COLUMN.of(column.key())));
    throw doubt.stop();
  }

  private Reading bareTimes() {
    if (roles.times.stream().allMatch(ColumnRoles::isRowNumber) || countsAreAsked()) {
      throw noColumn("counts");
    }
    Column time = eventTime();
    var order = new TimeOrder(time.times());
    if (order.repeats() == 0
        && order.distinct() > 5
        && order.grid().filter(grid -> order.occupancy(grid) == 1).isPresent()) {
      throw new Stop(
              "%s has no column of counts, and its times are too evenly spaced to be those of events. Its columns are %s; name one with --column."
                  .formatted(name, Column.titles(roles.table.columns())))
          .or("As events all the same", EVENTS.on())
          .stop();
    }
    return new Events(time);
  }

  /** A column of numbers with no times beside it. Empty if it holds counts. */
  private Optional<Reading> loneNumbers(Column column) {
    Shape shape = column.tryNumbers().map(Shape::new).orElse(null);
    if (shape == null) {
      return Optional.empty();
    }
    boolean plain = roles.named == null && !column.hasWord(Headings.COUNT + "|" + Headings.TOTAL);
    if (shape.isSortedList() && shape.isFractional() && !options.hasAny(ROUND)) {
      return Optional.of(new Events(column));
    }
    if (!plain || countsAreAsked()) {
      return Optional.empty();
    }
    if (column.hasWord(Headings.WAIT)) {
      return Optional.of(new Waits(column));
    }
    boolean timed =
        column.hasWord(Headings.INSTANT) && Headings.namesTime(column) && !shape.crowdTowardsZero();
    if (timed || shape.stepsAreWaits() || ColumnRoles.holdsDates(column)) {
      return Optional.of(new Events(column));
    }
    if (shape.areWaits()) {
      throw new Stop(
              name
                  + ": the numbers scatter far too much for counts, and look like waits between events.")
          .or("As waiting times", WAITS.on())
          .or("As counts", COLUMN.of(column.key()))
          .or("As event times in no order", EVENTS.on(), COLUMN.of(column.key()))
          .stop();
    }
    return Optional.empty();
  }

  /** Whether the numbers beside the times only describe events, as an energy or an id does. */
  private boolean areMarkedEvents(TimeOrder order) {
    if (roles.values.stream().anyMatch(column -> column.hasWord(Headings.COUNT))
        || groupColumn(order).isPresent()) {
      return false;
    }
    // Events that were timed as coarsely as their grid would often share a time.
    boolean gridded = order.grid().filter(grid -> order.occupancy(grid) > 0.15).isPresent();
    boolean repeated = order.repeats() * REPEATS_ONE_IN > order.rows.length;
    if (gridded ? !repeated : !order.isRandom()) {
      return false;
    }
    if (roles.values.stream()
            .allMatch(
                column ->
                    column.hasWord(Headings.MARK)
                        || ColumnRoles.is(
                            column,
                            shape -> shape.isConstant() || (!gridded && shape.isFractional())))
        || (!gridded && roles.values.stream().anyMatch(column -> column.hasWord(Headings.MARK)))) {
      return true;
    }
    if (roles.time().filter(time -> ColumnRoles.is(time, Shape::isCyclic)).isPresent()) {
      return false;
    }
    var doubt =
        new Stop(
                "%s: the times in column %s %s, so each row may be one event and no count."
                    .formatted(
                        name, roles.times.get(0).title(), gridded ? "repeat" : "are irregular"))
            .or("Each row as an event", EVENTS.on());
    roles.values.stream()
        .limit(MOST_OFFERS)
        .forEach(
            column -> {
              doubt.or("Counts in column " + column.title(), COLUMN.of(column.key()));
              if (ColumnRoles.is(column, Shape::areWaits)) {
                doubt.or(
                    "Waiting times in column " + column.title(),
                    WAITS.on(),
                    COLUMN.of(column.key()));
              }
            });
    throw doubt.stop();
  }

  private Reading counts(@Nullable TimeOrder timed) {
    if (!options.hasAny(SUM)) {
      groupColumn(timed).ifPresent(this::refuseGroups);
    } else {
      groupColumn(timed).filter(group -> roles.values.size() > 1).ifPresent(roles.values::remove);
    }
    TimeOrder order = timed == null ? null : usable(timed);
    if (options.hasAny(SUM) && order == null) {
      throw new InputException(
          "--sum adds the rows of each time, but "
              + name
              + " has no column of times that can be read. Name one with --labels.");
    }
    Column values =
        onlyValue(
            "counts",
            column ->
                options.hasAny(EVENTS, WAITS, CUMULATIVE)
                    ? Optional.empty()
                    : isRunningTotal(column, order)
                        ? Optional.of(CUMULATIVE)
                        : order == null && ColumnRoles.is(column, Shape::areWaits)
                            ? Optional.of(WAITS)
                            : Optional.empty());
    if (!options.hasAny(EVENTS, WAITS, CUMULATIVE) && isRunningTotal(values, order)) {
      if (roles.named == null) {
        var doubt =
            new Stop(
                    "%s: the values in column %s hardly ever fall, so they look like running totals."
                        .formatted(name, values.title()))
                .or("As running totals", CUMULATIVE.on());
        if (roles.times.stream().allMatch(ColumnRoles::isRowNumber)) {
          doubt.or("As event times", EVENTS.on());
        }
        throw doubt.or("As counts", COLUMN.of(values.key())).stop();
      }
      warnings.add(
          "The values hardly ever fall, and were read as counts. If they are running totals, add --cumulative; if event times, --events.");
    }
    return new Counts(values, order, warnings);
  }

  /** Null for labels that start again, as hours do. */
  private @Nullable TimeOrder usable(TimeOrder order) {
    Column time = roles.times.get(0);
    if (!options.hasAny(SUM)
        && !order.times.isCalendar()
        && ColumnRoles.is(time, Shape::isCyclic)) {
      warnings.add(
          "The labels in column "
              + time.title()
              + " start again, as hours or weeks do. Rows were taken in the file's order.");
      return null;
    }
    if (!options.hasAny(SUM)
        && order.repeats() > 1
        && order.repeats() * REPEATS_ONE_IN > order.rows.length) {
      throw new Stop(
              "%s: %s share their time in column %s with another, so it may hold several series. Keep one with --where COLUMN=VALUE, or name other times with --labels."
                  .formatted(name, Text.count(order.repeats(), "row"), time.title()))
          .or("The sum at each time", SUM.on())
          .stop();
    }
    if (!options.hasAny(SUM) && order.repeats() > 0) {
      warnings.add(
          "The labels repeat in "
              + Text.count(order.repeats(), "row")
              + ". Each was kept as a period of its own; to add them, use --sum.");
    }
    return order;
  }

  private boolean isRunningTotal(Column column, @Nullable TimeOrder order) {
    return column
        .tryNumbers()
        .map(
            values ->
                order == null
                    ? values
                    : Arrays.stream(order.rows).mapToDouble(row -> values[row]).toArray())
        .filter(
            values ->
                new Shape(
                        order != null && options.hasAny(SUM)
                            ? CountRows.sums(order, values)
                            : values)
                    .isRunningTotal(column.hasWord(Headings.TOTAL)))
        .isPresent();
  }

  /** A column with a few values, that tells the rows of one time apart or is named like a place. */
  private Optional<Column> groupColumn(@Nullable TimeOrder order) {
    boolean repeated =
        order != null
            && order.repeats() * REPEATS_ONE_IN > order.rows.length
            && order.repeats() > 1;
    return roles.others.stream()
        .filter(
            column ->
                (repeated
                        || (column.hasWord(Headings.GROUP) && (order == null || !order.isRandom())))
                    && !roles.values.equals(List.of(column))
                    && !column.hasWord(Headings.COUNT))
        .sorted(Comparator.comparing(column -> column.type() != Column.Type.TEXT))
        .filter(
            column -> {
              int groups = RowChoice.groups(column).size();
              if (groups < 2 || 2 * groups > column.size()) {
                return false;
              }
              if (order == null || !repeated) {
                return true;
              }
              long pairs =
                  Arrays.stream(order.rows)
                      .mapToObj(row -> order.times.positions()[row] + " " + column.cell(row))
                      .distinct()
                      .count();
              return (column.hasWord(Headings.GROUP) && !order.isRandom())
                  || ((order.rows.length - pairs) * REPEATS_ONE_IN < order.repeats()
                      && 3 * pairs > (long) groups * order.distinct());
            })
        .findFirst();
  }

  private void refuseGroups(Column group) {
    Set<String> groups = RowChoice.groups(group).keySet();
    String first = groups.iterator().next();
    throw new Stop(
            "%s holds several series: column %s has %s, such as '%s'."
                .formatted(
                    name, group.title(), Text.count(groups.size(), "value"), Text.clipped(first)))
        .or("Each apart", BY.of(group.key()))
        .or("One of them", WHERE.of(group.key() + "=" + first))
        .or("Their sum", SUM.on())
        .stop();
  }

  private Column onlyValue(String what, Function<Column, Optional<Setting>> kind) {
    if (roles.values.isEmpty()) {
      throw noColumn(what);
    }
    if (roles.values.size() == 1) {
      return roles.values.get(0);
    }
    var doubt =
        new Stop(
            "%s has several columns that could hold the %s: %s. Name one with --column."
                .formatted(name, what, Column.titles(roles.values)));
    roles.values.stream()
        .limit(MOST_OFFERS)
        .forEach(
            column ->
                doubt.or(
                    "Column " + column.title(),
                    Stream.concat(
                            Stream.of(COLUMN.of(column.key())),
                            kind.apply(column).map(Setting::on).stream())
                        .toArray(Setting.Choice[]::new)));
    throw doubt.stop();
  }

  private InputException noColumn(String what) {
    return new InputException(
        "%s has no column of %s. Its columns are %s; name one with --column."
            .formatted(name, what, Column.titles(roles.table.columns())));
  }
}
