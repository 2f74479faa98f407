package org.changebound.input.time;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.ReadOptions;
import org.changebound.text.Text;

/** A column's cells, taken apart as times. Rows of one date share its object, to save memory. */
final class TimestampColumn {
  private static final double LARGEST_OFFSET = 14 * 3600;
  private static final double LONGEST_SLOT = 12 * 3600;

  /** Only the date of each counts, and whether it has a time of day. */
  final List<TimestampParts> dates = new ArrayList<>();

  /** Seconds ahead of UTC; NaN where no zone is named. */
  final float[] offsets;

  final List<String> warnings = new ArrayList<>();

  private final Column column;
  // Each row's place among the dates; -1 where it is missing.
  private final int[] dateOf;
  private final double[] clocks;

  TimestampColumn(Column column, IntFunction<Optional<TimestampParts>> parse) {
    this.column = column;
    dateOf = new int[column.size()];
    clocks = new double[dateOf.length];
    offsets = new float[dateOf.length];
    Map<Long, Integer> places = new HashMap<>();
    Map<String, BitSet> zones = new TreeMap<>();
    for (int row = 0; row < dateOf.length; row++) {
      TimestampParts stamp = column.isMissing(row) ? null : parse.apply(row).orElse(null);
      if (stamp == null && !column.isMissing(row)) {
        throw unreadable(row);
      }
      dateOf[row] = stamp == null ? -1 : places.computeIfAbsent(stamp.dateKey(), key -> add(stamp));
      clocks[row] = stamp != null && stamp.hasClock() ? stamp.clock() : 0;
      offsets[row] = stamp == null ? Float.NaN : (float) offsetOf(stamp);
      if (stamp != null && Float.isNaN(offsets[row]) && !stamp.zone().isEmpty()) {
        zones.computeIfAbsent(stamp.zone(), name -> new BitSet()).set(row);
      }
    }
    if (dates.isEmpty()) {
      throw new InputException(
          column.table().name() + " has no times in column " + column.title() + ".");
    }
    if (areSlots()) {
      Arrays.fill(offsets, Float.NaN);
    }
    refuse(row -> Math.abs(offsets[row]) > LARGEST_OFFSET);
    ZoneNames.resolve(zones.keySet(), withOffset().findAny().isPresent(), column, warnings)
        .forEach(
            (name, offset) ->
                requireNonNull(zones.get(name)).stream()
                    .forEach(row -> offsets[row] = offset.floatValue()));
    // Daily rows are placed by local time, since summer time makes some days 23 or 25 hours.
    int first = firstRow();
    if (dates.size() > 1 && present().allMatch(row -> clocks[row] == clocks[first])) {
      Arrays.fill(offsets, offsets[first]);
    }
  }

  /** A region such as Europe/Paris has its own rules. Its repeated hour is taken as the first. */
  private static double offsetOf(TimestampParts stamp) {
    int[] date = stamp.numbers();
    if (!Double.isNaN(stamp.offset())
        || !stamp.zone().contains("/")
        || date.length < 3
        || stamp.widths()[0] != 4) {
      return stamp.offset();
    }
    try {
      LocalDateTime local =
          LocalDate.of(date[0], date[1], date[2]).atStartOfDay().plusSeconds((long) stamp.clock());
      return ZoneId.of(stamp.zone()).getRules().getOffset(local).getTotalSeconds();
    } catch (DateTimeException unknown) {
      return Double.NaN;
    }
  }

  private int add(TimestampParts date) {
    dates.add(date);
    return dates.size() - 1;
  }

  /** In 05:00-05:05, what looks like a zone is the end of the slot. */
  private boolean areSlots() {
    IntToDoubleFunction length = row -> (2.0 * Times.DAY - offsets[row] - clocks[row]) % Times.DAY;
    return withOffset()
            .allMatch(row -> offsets[row] <= 0 && length.applyAsDouble(row) <= LONGEST_SLOT)
        && withOffset().map(row -> (int) offsets[row]).distinct().limit(3).count() == 3;
  }

  private IntStream present() {
    return IntStream.range(0, dateOf.length).filter(row -> dateOf[row] >= 0);
  }

  private IntStream withOffset() {
    return present().filter(row -> !Float.isNaN(offsets[row]));
  }

  int firstRow() {
    int row = 0;
    while (dateOf[row] < 0) {
      row++;
    }
    return row;
  }

  /** Seconds since 1970 in UTC, given each date's day since then. NaN where either is missing. */
  double[] seconds(ToDoubleFunction<TimestampParts> day) {
    double[] days = dates.stream().mapToDouble(day).toArray();
    float first = offsets[firstRow()];
    double usual = Float.isNaN(first) ? 0 : first;
    double[] seconds = new double[dateOf.length];
    for (int row = 0; row < seconds.length; row++) {
      double offset = Float.isNaN(offsets[row]) ? usual : offsets[row];
      seconds[row] =
          dateOf[row] < 0 ? Double.NaN : days[dateOf[row]] * Times.DAY + clocks[row] - offset;
    }
    return seconds;
  }

  boolean areAllIn(double[] seconds) {
    return present().noneMatch(row -> Double.isNaN(seconds[row]));
  }

  /** Stops at the first row that was given no time. */
  double[] checked(double[] seconds) {
    refuse(row -> Double.isNaN(seconds[row]));
    return seconds;
  }

  void refuseDates(Predicate<TimestampParts> odd) {
    refuse(row -> odd.test(dates.get(dateOf[row])));
  }

  private void refuse(IntPredicate bad) {
    OptionalInt row = present().filter(bad).findFirst();
    if (row.isPresent()) {
      throw unreadable(row.getAsInt());
    }
  }

  private InputException unreadable(int row) {
    ReadOptions options = column.table().options();
    String message =
        options.say(
            "'%s' in column %s is not a time that can be read beside the others. Write them all as 2024-01-31 or 2024-01-31T13:45:00, or give their %s.",
            Text.clipped(column.cell(row)), column.title(), Setting.TIME_FORMAT);
    return column.table().error(row, message);
  }
}
