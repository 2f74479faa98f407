package org.changebound.segment.series;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleToLongFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.Intervals;
import org.changebound.input.time.Spacing;
import org.changebound.input.time.Times;
import org.changebound.segment.series.reading.TimeOrder;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Turns event times into rows. Each time is a row that reaches halfway to its neighbours, as in
 * Scargle et al. (2013), so a change can fall between any two events. Times so coarse that they
 * often tie are counted at their own resolution instead, and never more finely.
 */
final class EventRows {
  // Times are counted at their resolution if that makes at most so many rows for each event.
  private static final double TICKS_PER_EVENT = 3;
  // A grid of fewer steps of floating point than this comes from rounding, and not from the file.
  private static final double FINEST_GRID = 16;
  private static final double NEARBY_BINS = 2;

  private final Table table;
  private final ReadOptions options;
  private final TimeOrder order;
  private final IntFunction<String> spelled;
  private final List<String> warnings;
  private final Intervals watch;
  private final LineAccount account;
  // The watched events, as places in the order.
  private final int[] events;
  private final Optional<TimeOrder.Grid> coarse;

  private EventRows(
      Table table,
      Times times,
      IntFunction<String> spelled,
      @Nullable Intervals declared,
      ReadOptions options) {
    this.table = table;
    this.options = options;
    this.spelled = spelled;
    order = new TimeOrder(times);
    warnings = new ArrayList<>(table.source().warnings());
    warnings.addAll(times.warnings());
    noteLeftOut(table.size() - order.rows.length, "without a time");
    if (order.distinct() < 2) {
      throw new InputException(table.name() + " needs at least two events at different times.");
    }
    double span = order.sorted[order.sorted.length - 1] - order.sorted[0];
    coarse =
        order
            .resolution()
            .filter(
                grid ->
                    span / grid.seconds() < TICKS_PER_EVENT * order.rows.length
                        && (order.repeats() > 0 || times.namesDays()));
    double held = Math.ulp(Math.max(Math.abs(order.sorted[0]), Math.abs(order.sorted[0] + span)));
    if (coarse.filter(grid -> grid.seconds() < FINEST_GRID * held).isPresent()) {
      throw new InputException(
          "%s: times of this size are held to a resolution of %s%s, which is too coarse for events so close together. Give them as numbers, counted from the first."
              .formatted(
                  table.name(), Text.rounded(held, 2), times.isCalendar() ? " seconds" : ""));
    }
    watch =
        ObservationWindows.of(
            options, requireNonNullElse(declared, new Intervals(guessedEnds())), times);
    // A coarse time stands for a whole period, which counts as observed if its middle is.
    double half = coarse.map(grid -> grid.seconds() / 2).orElse(0.0);
    events =
        IntStream.range(0, order.sorted.length)
            .filter(i -> watch.holds(order.sorted[i] + half))
            .toArray();
    noteLeftOut(order.sorted.length - events.length, "outside the observed times");
    int[] timed = Arrays.stream(order.rows).sorted().toArray();
    IntPredicate observed = i -> watch.holds(times.positions()[timed[i]] + half);
    int[] seen = IntStream.range(0, timed.length).filter(observed).toArray();
    Table withTimes = table.only(timed, LineAccount.Reason.NO_TIME);
    account = withTimes.only(seen, LineAccount.Reason.UNOBSERVED).account();
    if (events.length < 2) {
      throw new InputException(
          table.name()
              + " has fewer than two events in the observed times. Check them against the file's own times.");
    }
  }

  private void noteLeftOut(int count, String why) {
    if (count > 0) {
      warnings.add("Left out " + Text.count(count, "event") + " " + why + ".");
    }
  }

  static CountSeries ofTimes(Column time, ReadOptions options) {
    Table table = time.table();
    return new EventRows(
            table, time.times(), time.labels(), table.source().declared().observed(), options)
        .series("event times in column " + time.title(), time.heading());
  }

  /** The clock starts at 0, and each event comes its wait after the one before. */
  static CountSeries ofWaits(Column waits, ReadOptions options) {
    double[] times = waits.numbers(false).clone();
    for (int row = 0; row < times.length; row++) {
      if (!(times[row] >= 0)) {
        String fault =
            "the wait '" + waits.cell(row) + "' is missing or negative, so no later time is known.";
        throw waits.table().error(row, fault + " Correct it, or split the file there.");
      }
      times[row] += row == 0 ? 0 : times[row - 1];
    }
    double last = times[times.length - 1];
    var watched = new Intervals(0, last + (last - times[Math.max(0, times.length - 2)]) / 2);
    Table table = waits.table();
    var rows =
        new EventRows(table, Times.plain(times), row -> Text.plain(times[row]), watched, options);
    rows.warnings.addAll(waits.warnings());
    if (options.hasAny(Setting.WHERE)
        && table.line(table.size() - 1) - table.line(0) >= table.size()) {
      rows.warnings.add(
          "The waits of the rows that were not chosen are left out of the clock, which brings the other events closer than they were.");
    }
    return rows.series("waiting times in column " + waits.title(), "");
  }

  /**
   * The record's true ends are unknown. It is taken to run one local gap past its outermost events.
   */
  private double[] guessedEnds() {
    double[] times = order.sorted;
    int last = times.length - 1;
    if (coarse.isPresent()) {
      TimeOrder.Grid grid = coarse.get();
      return new double[] {
        times[0],
        grid.monthly()
            ? order.times.startOfMonth(order.times.monthOf(times[last]) + (long) grid.step())
                + (times[0] - order.times.startOfMonth(order.times.monthOf(times[0])))
            : times[last] + grid.step()
      };
    }
    int near = Math.min(last, 20);
    double mean = (times[last] - times[0]) / last;
    double early = times[near] > times[0] ? (times[near] - times[0]) / near : mean;
    double late =
        times[last] > times[last - near] ? (times[last] - times[last - near]) / near : mean;
    return new double[] {times[0] - early, times[last] + late};
  }

  private CountSeries series(String kind, String heading) {
    String bin = options.value(Setting.BIN).orElse(null);
    Times times = order.times;
    String span =
        "%s: %s from %s to %s"
                .formatted(
                    kind,
                    Text.count(events.length, "event"),
                    label(events[0]),
                    label(events[events.length - 1]))
            + (times.spelling() == Times.Spelling.UNIX
                ? " (Unix times, from " + times.local(order.sorted[events[0]]) + " UTC)"
                : "")
            + (order.wasSorted ? "" : ", put in time order");
    if (bin != null) {
      BinWidth width = BinWidth.parse(bin, times, options);
      if (coarse.isPresent() && width.length() < 0.9 * coarse.get().seconds()) {
        throw options.fault(
            "%s is finer than the times themselves, which step by %s. Use wider bins, or none.",
            Setting.BIN.of(bin), name(coarse.get()));
      }
      String name = name(width.grid());
      return binned(
          span + ", in bins of " + bin,
          width,
          0,
          new BinWidth.Unit(times.isCalendar() ? name : "bin of " + name, width.length(), ""));
    }
    BinWidth.Unit unit = rateUnit();
    if (coarse.isPresent()) {
      TimeOrder.Grid grid = coarse.get();
      var width = new BinWidth(times, grid);
      // Each bin starts at one of the times, as weeks do on their own weekday.
      double phase =
          grid.monthly() ? 0 : order.sorted[0] - width.startOf(width.binOf(order.sorted[0]));
      return binned(
          span + ", counted at their own resolution (" + name(grid) + ")", width, phase, unit);
    }
    return cells(span, heading.isEmpty() ? "Time" : heading, unit);
  }

  private String name(TimeOrder.Grid grid) {
    return order.times.isCalendar() ? BinWidth.name(grid) : Text.plain(grid.step());
  }

  private String label(int place) {
    return spelled.apply(order.rows[place]);
  }

  /** The shortest usual unit with about an event in it, and none finer than the times. */
  private BinWidth.Unit rateUnit() {
    double declared = table.source().declared().unitSeconds();
    if (declared > 0) {
      return declared == Times.DAY
          ? new BinWidth.Unit("day", 1, "")
          : new BinWidth.Unit("second", 1 / declared, "");
    }
    if (!order.times.isCalendar()) {
      return new BinWidth.Unit("unit of the file's time", 1, "");
    }
    double least =
        Math.max(
            0.25 * watch.elapsed(watch.end()) / events.length,
            order.times.namesDays() ? Times.DAY : 1);
    List<BinWidth.Unit> usual =
        BinWidth.UNITS.stream()
            .filter(unit -> !Set.of("week", "month").contains(unit.name()))
            .toList();
    return usual.stream()
        .filter(unit -> unit.seconds() >= least)
        .findFirst()
        .orElse(usual.get(usual.size() - 1));
  }

  private CountSeries cells(String span, String title, BinWidth.Unit unit) {
    double[] elapsed =
        Arrays.stream(events).mapToDouble(place -> watch.elapsed(order.sorted[place])).toArray();
    int[] firsts = Spacing.runStarts(events.length, i -> elapsed[i]).toArray();
    IntToDoubleFunction edge =
        cell ->
            cell == 0
                ? 0
                : cell == firsts.length
                    ? watch.elapsed(watch.end())
                    : (elapsed[firsts[cell] - 1] + elapsed[firsts[cell]]) / 2;
    long[] counts = new long[firsts.length];
    double[] exposure = new double[firsts.length];
    for (int cell = 0; cell < firsts.length; cell++) {
      long end = cell + 1 < firsts.length ? firsts[cell + 1] : events.length;
      counts[cell] = end - firsts[cell];
      double width = edge.applyAsDouble(cell + 1) - edge.applyAsDouble(cell);
      exposure[cell] = Math.max(width, Math.ulp(elapsed[firsts[cell]])) / unit.seconds();
    }
    var data = new Observations(counts, exposure);
    int[] rows = Arrays.stream(firsts).map(first -> order.rows[events[first]]).toArray();
    // The series must not hold on to this object, and through it to the whole table.
    IntFunction<String> labels = spelled;
    double[] positions = order.times.positions();
    return new CountSeries(
        span + ". Rates are per " + unit.name() + ".",
        title,
        cell -> labels.apply(rows[cell]),
        data,
        timeline(cell -> positions[rows[cell]], firsts.length),
        null,
        unit.name(),
        true,
        1,
        warnings,
        account);
  }

  private Timeline timeline(IntToDoubleFunction times, int cells) {
    double shift = order.times.localShift();
    Intervals watched = watch;
    return new Timeline(
        Timeline.Clock.of(order.times),
        cells,
        edge ->
            shift
                + (edge == 0
                    ? watched.start()
                    : edge == cells
                        ? watched.end()
                        : (times.applyAsDouble(edge - 1) + times.applyAsDouble(edge)) / 2),
        cell -> shift + times.applyAsDouble(cell),
        moment -> watched.elapsed(moment - shift),
        0);
  }

  /**
   * Whether the silence between the outermost event and the edge of its bin is hardly longer than
   * one nearby. Then nothing says that the record stops short of that edge, as with events that
   * come in a batch each hour.
   */
  private boolean isUsualSilence(boolean atStart, double edge, double width) {
    double[] times = order.sorted;
    double outermost = atStart ? times[0] : times[times.length - 1];
    double longest =
        IntStream.range(1, times.length)
            .filter(i -> Math.abs(times[atStart ? i - 1 : i] - outermost) < NEARBY_BINS * width)
            .mapToDouble(i -> times[i] - times[i - 1])
            .max()
            .orElse(0);
    return Math.abs(edge - outermost) < 1.25 * longest;
  }

  /** Counts the events in bins, whose edges are shifted by the phase. */
  private CountSeries binned(String span, BinWidth width, double phase, BinWidth.Unit unit) {
    double inset = coarse.map(grid -> grid.monthly() ? 0 : grid.step() / 2).orElse(0.0);
    DoubleToLongFunction binOf = position -> width.binOf(position + inset - phase);
    boolean guessed = Arrays.equals(guessedEnds(), new double[] {watch.start(), watch.end()});
    long first = binOf.applyAsLong(guessed ? order.sorted[events[0]] : watch.start());
    long last =
        Math.max(
            binOf.applyAsLong(order.sorted[events[events.length - 1]]),
            guessed ? first : width.binOf(watch.end() - phase - 1e-9 * width.length()));
    if (!((double) last - (double) first < Table.MAX_ROWS)) {
      throw options.fault(
          "%s makes more than the limit of 5,000,000 bins. Use wider bins, or none.", Setting.BIN);
    }
    long[] counts = new long[(int) (last - first + 1)];
    Arrays.stream(events)
        .forEach(
            place -> counts[(int) Math.max(0, binOf.applyAsLong(order.sorted[place]) - first)]++);
    double[] exposure = new double[counts.length];
    for (int bin = 0; bin < counts.length; bin++) {
      double start = width.startOf(first + bin) + phase;
      double end = width.startOf(first + bin + 1) + phase;
      double watched = watch.elapsed(end) - watch.elapsed(start);
      boolean outer = counts.length > 2 && (bin == 0 || bin == counts.length - 1);
      if (guessed
          && coarse.isEmpty()
          && outer
          && isUsualSilence(bin == 0, bin == 0 ? start : end, width.length())) {
        watched = end - start;
      }
      // Rounding in the edges must not make equal bins unequal.
      boolean whole = Math.abs(watched / width.length() - 1) < 1e-6;
      double least = counts[bin] > 0 ? 1e-3 * width.length() : 0;
      exposure[bin] = (whole ? width.length() : Math.max(watched, least)) / unit.seconds();
    }
    if (counts.length == 1) {
      warnings.add(
          "All events fall in one bin, so no change can show. Use narrower bins, or none.");
    }
    return new CountSeries(
        span + ". Rates are per " + unit.name() + ".",
        "Start of bin",
        bin -> width.times().spell(width.startOf(first + bin) + phase, width.length()),
        new Observations(counts, exposure),
        Timeline.ofBins(
            Timeline.Clock.of(order.times),
            counts.length,
            bin -> width.startOf(first + bin) + phase + width.times().localShift()),
        null,
        unit.name(),
        false,
        1,
        warnings,
        account);
  }
}
