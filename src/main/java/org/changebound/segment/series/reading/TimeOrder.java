package org.changebound.segment.series.reading;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.changebound.base.InputException;
import org.changebound.input.time.Spacing;
import org.changebound.input.time.Times;
import org.changebound.text.Text;

/** The rows that have a time, in time order; rows of one time keep the file's order. */
public final class TimeOrder {
  // Labels that were rounded for printing stray a little from their grid.
  private static final double JITTER = 0.15;
  private static final double LONGEST_SPAN = 1e100;

  public final Times times;
  public final int[] rows;
  public final boolean wasSorted;
  public final double[] sorted;
  // The distinct times, in months where they fall on one day of each month.
  private final double[] ticks;
  private final boolean monthly;
  private final Optional<Grid> grid;

  public TimeOrder(Times times) {
    this.times = times;
    double[] at = times.positions();
    int[] known = IntStream.range(0, at.length).filter(row -> !Double.isNaN(at[row])).toArray();
    wasSorted = IntStream.range(1, known.length).allMatch(i -> at[known[i]] >= at[known[i - 1]]);
    rows = wasSorted ? known : inOrder(known, at);
    sorted = Arrays.stream(rows).mapToDouble(row -> at[row]).toArray();
    if (sorted.length > 0 && !(sorted[sorted.length - 1] - sorted[0] < LONGEST_SPAN)) {
      throw new InputException(
          "the times span more than 1e100, so they can be no times. Check the column.");
    }
    double[] distinct =
        Spacing.runStarts(sorted.length, i -> sorted[i]).mapToDouble(i -> sorted[i]).toArray();
    monthly =
        times.isCalendar()
            && times.spelling() != Times.Spelling.WEEK
            && distinct.length > 1
            && isMonthly(distinct);
    ticks = monthly ? Arrays.stream(distinct).map(this::tick).toArray() : distinct;
    grid = findGrid();
  }

  /** Sorts by each time's rank, with the row in the low bits, and so without an object for each. */
  private static int[] inOrder(int[] known, double[] at) {
    double[] sorted = Arrays.stream(known).mapToDouble(row -> at[row] + 0.0).sorted().toArray();
    return Arrays.stream(known)
        .mapToLong(row -> (long) Arrays.binarySearch(sorted, at[row] + 0.0) << 32 | row)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /** Evenly spaced times. The step is in months if the times are. */
  public record Grid(double step, boolean monthly) {
    public double seconds() {
      return monthly ? step * Times.YEAR / 12 : step;
    }
  }

  public int distinct() {
    return ticks.length;
  }

  /** The rows that share their time with an earlier one. */
  public int repeats() {
    return rows.length - ticks.length;
  }

  /** For each place in the order, the number of its distinct time. */
  public int[] tickNumbers() {
    int[] numbers = new int[sorted.length];
    Arrays.setAll(numbers, i -> i == 0 ? 0 : numbers[i - 1] + (sorted[i] > sorted[i - 1] ? 1 : 0));
    return numbers;
  }

  /** Whether the times have about as many rows each, as in a panel. Events would scatter more. */
  boolean isBalanced() {
    double[] sizes = rowsPerTime();
    return 4 * StatUtils.variance(sizes) < StatUtils.mean(sizes) - 1;
  }

  public double[] rowsPerTime() {
    return sums(DoubleStream.generate(() -> 1).limit(rows.length).toArray());
  }

  /** Adds the values of each time, which are given in time order. */
  public double[] sums(double[] values) {
    double[] sums = new double[distinct()];
    int[] numbers = tickNumbers();
    IntStream.range(0, values.length).forEach(i -> sums[numbers[i]] += values[i]);
    return sums;
  }

  public double tick(double position) {
    return monthly ? (double) times.monthOf(position) : position;
  }

  public String spellTick(double tick, Grid grid) {
    return times.spell(monthly ? times.startOfMonth(Math.round(tick)) : tick, grid.seconds());
  }

  /** The share of the grid's periods that have a row. */
  public double occupancy(Grid grid) {
    return ticks.length / (1 + Math.rint((ticks[ticks.length - 1] - ticks[0]) / grid.step));
  }

  /** The grid of the usual step, if nearly all steps are multiples of it; or else of the least. */
  public Optional<Grid> grid() {
    return grid;
  }

  /**
   * The grid on which skipped periods get rows: not one so fine that random times merely fit it.
   */
  public Optional<Grid> periods() {
    return grid.filter(found -> occupancy(found) > 0.1 || !isRandom());
  }

  private Optional<Grid> findGrid() {
    double[] steps = Spacing.steps(ticks);
    if (steps.length == 0) {
      return Optional.empty();
    }
    double median = steps[(steps.length - 1) / 2];
    double usual =
        Arrays.stream(steps)
            .filter(step -> Math.abs(step / median - 1) < 3 * JITTER)
            .average()
            .orElseThrow();
    return DoubleStream.of(median, usual, steps[0])
        .filter(step -> fits(steps, step))
        .mapToObj(step -> new Grid(step, monthly))
        .findFirst();
  }

  /** The finest grid that holds every time exactly: the resolution to which events were timed. */
  public Optional<Grid> resolution() {
    double[] steps = steps();
    double least = Arrays.stream(steps).min().orElse(Double.NaN);
    double step =
        times.namesDays() && !monthly
            ? (times.spelling() == Times.Spelling.WEEK ? 7.0 : 1.0) * Times.DAY
            : least;
    boolean exact =
        Arrays.stream(steps)
            .allMatch(each -> Math.abs(each / step - Math.rint(each / step)) < 0.05);
    // The least step is the one that rounding shortened most, so all are averaged.
    double mean =
        StatUtils.sum(steps) / Arrays.stream(steps).map(each -> Math.rint(each / step)).sum();
    return exact && step > 0
        ? Optional.of(
            new Grid(
                monthly || times.namesDays() ? step : Double.parseDouble(Text.rounded(mean, 6)),
                monthly))
        : Optional.empty();
  }

  /** Whether the steps scatter as the waits between random events do. */
  public boolean isRandom() {
    return new ValueShape(steps()).scatterLikeWaits();
  }

  double[] steps() {
    return Spacing.differences(ticks).toArray();
  }

  private static boolean fits(double[] steps, double step) {
    long strays =
        Arrays.stream(steps)
            .map(each -> each / step)
            .filter(periods -> periods < 0.5 || Math.abs(periods - Math.rint(periods)) > JITTER)
            .count();
    return 30 * strays <= steps.length;
  }

  private boolean isMonthly(double[] distinct) {
    int day = times.local(distinct[0]).getDayOfMonth();
    boolean sameDay = true;
    boolean lastDay = true;
    for (int i = 0; i < distinct.length && (sameDay || lastDay); i++) {
      LocalDate date = times.local(distinct[i]).toLocalDate();
      boolean apart = i == 0 || distinct[i] - distinct[i - 1] > 27 * Times.DAY;
      sameDay &= apart && date.getDayOfMonth() == day;
      lastDay &= apart && date.getDayOfMonth() == date.lengthOfMonth();
    }
    return sameDay || lastDay;
  }
}
