package org.changebound.segment.fit;

import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.input.time.Times;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.series.Timeline;
import org.changebound.text.Text;

/**
 * A length of time after which the rate may repeat, with the ways to give its parts a factor each.
 *
 * @param length in the unit of the phase
 * @param phase of a row's middle: in seconds from a Monday's midnight, or in rows
 * @param rows in one period; it need not be whole
 * @param named whether the user said that it is there
 * @param groupings coarsest first
 */
record Period(
    String name,
    double length,
    IntToDoubleFunction phase,
    double rows,
    boolean named,
    List<Grouping> groupings) {
  private static final double HOUR = 3600;
  private static final double WEEK = 7.0 * Times.DAY;
  private static final double MONTH = Times.YEAR / 12;
  private static final String DAILY = "daily";
  private static final String MONTHLY = "monthly";
  // 1970 began on a Thursday.
  private static final double FIRST_MONDAY = 4.0 * Times.DAY;
  private static final double[] SLOTS = {4 * HOUR, HOUR, HOUR / 4, HOUR / 12};
  private static final int FEWEST_REPEATS = 3;
  private static final int MOST_ROWS_UNPOOLED = 31;

  /**
   * Parts of a period that share a factor.
   *
   * @param slot the length of each part
   * @param window the rows of the moving mean against which the pattern shows
   */
  record Grouping(int groups, DoubleToIntFunction groupOf, double slot, int window) {}

  /**
   * The day, the week and the month for rows with times. Undated rows may be days, but no other
   * period is sought in them, since a rate that is switched at even intervals would pass for one.
   */
  static List<Period> sought(Timeline timeline) {
    if (!timeline.clock().countsSeconds()) {
      return timeline.rows() >= 5 * 7 ? List.of(ofRows(timeline, 7, false)) : List.of();
    }
    double width = timeline.usualWidth();
    double[] slots =
        DoubleStream.concat(
                Arrays.stream(SLOTS)
                    .filter(slot -> slot > width && (slot % width == 0 || slot >= 4 * width)),
                DoubleStream.of(width)
                    .filter(slot -> slot >= 60 && slot < Times.DAY && Times.DAY % slot == 0))
            .toArray();
    IntToDoubleFunction phase = row -> timeline.moment(row) - FIRST_MONDAY;
    int day = (int) Math.min(timeline.rows(), Math.round(Times.DAY / width));
    List<Grouping> ofDay =
        Arrays.stream(slots).mapToObj(slot -> even(Times.DAY, slot, day)).toList();
    List<Grouping> ofWeek = new ArrayList<>();
    int week = (int) Math.min(timeline.rows(), Math.round(WEEK / width));
    boolean weeks = timeline.span() > (FEWEST_REPEATS - 0.05) * WEEK;
    boolean tellsDays = width > 0 && width < 1.1 * Times.DAY;
    if (weeks && tellsDays) {
      ofWeek.add(even(WEEK, Times.DAY, week));
    } else if (tellsDays && timeline.span() > 0.95 * WEEK) {
      // Even one week has five working days to compare with the two of the weekend.
      ofWeek.add(byKindOfDay(even(Times.DAY, Times.DAY, week), 2));
      if (timeline.span() > 1.95 * WEEK) {
        ofWeek.add(even(WEEK, Times.DAY, week));
      }
    }
    if (!ofWeek.isEmpty()) {
      ofDay.forEach(parts -> ofWeek.add(byKindOfDay(parts, 2)));
      ofDay.stream()
          .filter(parts -> weeks && parts.slot == HOUR)
          .forEach(parts -> ofWeek.add(byKindOfDay(parts, 3)));
      Arrays.stream(slots)
          .filter(slot -> weeks && slot >= HOUR)
          .forEach(slot -> ofWeek.add(even(WEEK, slot, day)));
    }
    return Stream.of(
            new Period(DAILY, Times.DAY, phase, Times.DAY / width, false, ofDay),
            new Period("weekly", WEEK, phase, WEEK / width, false, ofWeek),
            monthly(timeline))
        .filter(
            period ->
                !period.groupings.isEmpty()
                    && timeline.span() > (FEWEST_REPEATS - 0.05) * Times.DAY)
        .toList();
  }

  /**
   * Every month is laid on 31 days. Its last three are counted from its end, as books are closed on
   * the last day, whatever its number.
   */
  private static Period monthly(Timeline timeline) {
    double width = timeline.usualWidth();
    double rows = MONTH / width;
    boolean seen =
        timeline.clock() == Timeline.Clock.CALENDAR
            && width > 0
            && width < 1.1 * Times.DAY
            && timeline.span() > (FEWEST_REPEATS - 0.05) * MONTH;
    IntToDoubleFunction phase =
        row -> {
          double moment = timeline.moment(row);
          long days = (long) Math.floor(moment / Times.DAY);
          LocalDate date = LocalDate.ofEpochDay(days);
          int left = date.lengthOfMonth() - date.getDayOfMonth();
          long day = left < 3 ? 30 - left : date.getDayOfMonth() - 1;
          return moment
              + (double) (31 * date.getLong(ChronoField.PROLEPTIC_MONTH) + day - days) * Times.DAY;
        };
    double length = 31.0 * Times.DAY;
    int window = (int) Math.min(timeline.rows(), Math.round(rows));
    return new Period(
        MONTHLY,
        length,
        phase,
        rows,
        false,
        seen ? List.of(even(length, Times.DAY, window)) : List.of());
  }

  boolean isDaily() {
    return name.equals(DAILY);
  }

  boolean isMonthly() {
    return name.equals(MONTHLY);
  }

  /** A long period starts with twelve parts, so that a few repeats are enough to tell them. */
  static Period ofRows(Timeline timeline, double rows, boolean named) {
    IntStream pooled =
        IntStream.of(12, 48, 192).filter(parts -> rows > MOST_ROWS_UNPOOLED && 2 * parts <= rows);
    List<Grouping> groupings =
        IntStream.concat(pooled, IntStream.of((int) Math.ceil(rows)))
            .mapToObj(parts -> even(rows, rows / parts, (int) Math.round(rows)))
            .toList();
    return new Period(
        Text.brief(rows) + "-row",
        rows,
        row -> timeline.rowsBefore() + row + 0.5,
        rows,
        named,
        groupings);
  }

  /**
   * The same parts, apart for each run of so many repeats: a cycle changes its shape with the
   * seasons, with summer time, and with habits. Empty for a short series, or for too many parts.
   */
  Optional<Grouping> evolving(int seriesRows, int repeats) {
    Grouping parts = parts();
    double first = phase.applyAsDouble(0);
    double block = repeats * length;
    int blocks = (int) ((phase.applyAsDouble(seriesRows - 1) - first) / block);
    return blocks < 3 || (long) blocks * parts.groups > seriesRows
        ? Optional.empty()
        : Optional.of(
            new Grouping(
                blocks * parts.groups,
                at ->
                    parts.groups * Math.min(blocks - 1, (int) ((at - first) / block))
                        + parts.groupOf.applyAsInt(at),
                parts.slot,
                parts.window));
  }

  /** The same parts, apart for each run of rows. The runs start at row 0 and at the given rows. */
  Grouping switching(int[] rows) {
    Grouping parts = parts();
    double[] starts = Arrays.stream(rows).mapToDouble(phase).toArray();
    return new Grouping(
        (rows.length + 1) * parts.groups,
        at ->
            parts.groups * (SortedArrays.lastAtMost(starts, at) + 1) + parts.groupOf.applyAsInt(at),
        parts.slot,
        parts.window);
  }

  /** The finest grouping of few parts, among those that are measured against the whole period. */
  Grouping parts() {
    int window = groupings.get(0).window;
    return groupings.stream()
        .filter(each -> each.window == window && each.groups <= MOST_ROWS_UNPOOLED)
        .reduce((coarser, finer) -> finer)
        .orElse(groupings.get(0));
  }

  /**
   * Whether a grouping is worth trying before any cycle is known: the coarsest, or the finest that
   * spans the whole period. A pattern in any other shows in one of these, or in the day's own.
   */
  boolean showsFirstIn(Grouping grouping) {
    List<Grouping> whole =
        groupings.stream().filter(each -> each.window == groupings.get(0).window).toList();
    return grouping.equals(whole.get(0)) || grouping.equals(whole.get(whole.size() - 1));
  }

  /** The group of each row. The first row of each slot is marked. */
  int[] groupsOfRows(Grouping grouping, int seriesRows, BitSet slotStarts) {
    int[] groups = new int[seriesRows];
    double lastSlot = Double.NaN;
    for (int row = 0; row < seriesRows; row++) {
      double at = phase.applyAsDouble(row);
      double slot = Math.floor(at / grouping.slot);
      if (slot == lastSlot) {
        groups[row] = groups[row - 1];
      } else {
        groups[row] = grouping.groupOf.applyAsInt(at);
        slotStarts.set(row);
        lastSlot = slot;
      }
    }
    return groups;
  }

  private static Grouping even(double length, double slot, int window) {
    int groups = (int) Math.round(length / slot);
    return new Grouping(
        groups, phase -> Math.floorMod((long) Math.floor(phase / slot), groups), slot, window);
  }

  /** The same parts of the day, apart for the weekend; with three kinds, for each of its days. */
  private static Grouping byKindOfDay(Grouping ofDay, int kinds) {
    DoubleToIntFunction weekday = even(WEEK, Times.DAY, 0).groupOf;
    return new Grouping(
        kinds * ofDay.groups,
        phase ->
            ofDay.groupOf.applyAsInt(phase)
                + ofDay.groups * Math.max(0, Math.min(kinds - 1, weekday.applyAsInt(phase) - 4)),
        ofDay.slot,
        ofDay.window);
  }
}
