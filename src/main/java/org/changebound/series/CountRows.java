package org.changebound.series;

import static org.changebound.base.Setting.BIN;
import static org.changebound.base.Setting.CUMULATIVE;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.LABELS;
import static org.changebound.base.Setting.SCALE;
import static org.changebound.base.Setting.SKIPPED;
import static org.changebound.base.Setting.SUM;
import static org.changebound.base.Setting.WAITS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.numeric.Sorted;
import org.changebound.series.reading.ColumnRoles;
import org.changebound.series.reading.Meaning;
import org.changebound.series.reading.TimeOrder;
import org.changebound.table.Column;
import org.changebound.table.Ledger;
import org.changebound.table.ReadOptions;
import org.changebound.table.Table;
import org.jspecify.annotations.Nullable;

/** Lays a table's counts out in time: in order, summed, with skipped periods, and differenced. */
final class CountRows {
  private final ColumnRoles roles;
  private final ReadOptions options;
  private final @Nullable TimeOrder order;
  private final List<String> warnings = new ArrayList<>();
  // NaN where missing.
  private double[] counts;
  private double[] exposure;
  private double[] positions;
  private double @Nullable [] measured;
  private IntFunction<String> labels;
  private String unit = "row";

  private CountRows(
      ColumnRoles roles, ReadOptions options, @Nullable TimeOrder order, CountValues values) {
    this.roles = roles;
    this.options = options;
    this.order = order;
    counts = values.counts;
    exposure = values.exposure;
    measured = roles.background == null ? null : MeasuredBackground.read(roles.background, counts);
    positions = order == null ? new double[counts.length] : order.times.positions();
    labels =
        roles
            .labels()
            .<IntFunction<String>>map(column -> column::cell)
            .orElse(row -> Integer.toString(row + 1));
  }

  static CountSeries of(Meaning.Counts meaning, ReadOptions options) {
    ColumnRoles roles = meaning.roles();
    if (options.hasAny(SUM) && meaning.order() == null) {
      throw options.fault(
          "%s adds the rows of each time, but %s has no column of times that can be read. Name one with %s.",
          SUM, roles.table.name(), LABELS);
    }
    var values = new CountValues(meaning.values(), roles, options);
    var rows = new CountRows(roles, options, meaning.order(), values);
    rows.warnings.addAll(roles.table.source().warnings());
    rows.warnings.addAll(meaning.warnings());
    rows.warnings.addAll(values.warnings);
    return rows.layOut(meaning.values(), values.origin);
  }

  private CountSeries layOut(Column values, String origin) {
    if (order != null) {
      warnings.addAll(order.times.warnings());
      keep(order.rows);
      if (options.hasAny(SUM)) {
        addUp(order);
      }
      if (!roles.adjoin()) {
        fillSkipped(order);
      }
    } else if (options.has(SKIPPED.of("zero"))) {
      throw new InputException(
          "--skipped needs a column of times, to tell which periods are skipped. Name one with --labels.");
    }
    boolean cumulative = options.hasAny(CUMULATIVE);
    if (cumulative) {
      warnings.addAll(RunningTotal.difference(counts, exposure, roles.exposure == null));
    }
    if (Arrays.stream(counts).filter(Double::isFinite).count() < 2) {
      throw new InputException(
          roles.table.name()
              + " has fewer than two rows with a count, so no change can be sought in it.");
    }
    boolean inSeconds = roles.table.source().declared().unitSeconds() > 0;
    unit = roles.exposure == null ? unit : inSeconds ? "second" : "unit of exposure";
    Observations data = observations();
    String span =
        "%s%s from %s to %s"
            .formatted(
                Text.count(data.rows(), "row"),
                data.missingRows() == 0
                    ? ""
                    : " (" + Text.grouped(data.missingRows()) + " missing)",
                labels.apply(0),
                labels.apply(data.rows() - 1));
    String reading =
        (cumulative ? "running totals" : "counts")
            + " in column "
            + values.title()
            + (origin.isEmpty() ? "" : ", " + origin)
            + roles
                .labels()
                .map(
                    column ->
                        (options.hasAny(SUM) ? ", summed by column " : ", by column ")
                            + column.title())
                .orElse("")
            + (roles.exposure == null
                ? ""
                : ", with the exposure in column " + roles.exposure.title())
            + (roles.background == null
                ? ""
                : ", over the background in column " + roles.background.title())
            + ": "
            + span
            + (order == null || order.wasSorted ? "" : ", put in time order");
    String bin = options.value(BIN).orElse(null);
    return new CountSeries(
            reading
                + (bin == null
                    ? ""
                    : ", merged in bins of " + bin + (BinWidth.isRows(bin) ? " rows" : ""))
                + ". Rates are per "
                + unit
                + ".",
            roles
                .labels()
                .map(column -> column.heading().isEmpty() ? "Label" : column.heading())
                .orElse("Row"),
            labels,
            data,
            order == null
                ? Timeline.ofRows(data.rows())
                : Timeline.ofStarts(order.times, positions),
            measured == null ? null : MeasuredBackground.factors(measured, data, labels, warnings),
            unit,
            false,
            options.value(SCALE).map(Double::valueOf).orElse(1.0),
            warnings,
            order == null
                ? roles.table.ledger()
                : roles
                    .table
                    .only(Arrays.stream(order.rows).sorted().toArray(), Ledger.Reason.NO_TIME)
                    .ledger())
        .merged(bin == null ? null : bins(bin));
  }

  private Observations observations() {
    return new Observations(
        Arrays.stream(counts).mapToLong(count -> (long) count).toArray(),
        IntStream.range(0, counts.length)
            .mapToDouble(row -> Double.isNaN(counts[row]) ? 0 : exposure[row])
            .toArray());
  }

  private void keep(int[] rows) {
    IntFunction<String> before = labels;
    counts = picked(counts, rows);
    exposure = picked(exposure, rows);
    positions = picked(positions, rows);
    measured = measured == null ? null : picked(measured, rows);
    labels = row -> before.apply(rows[row]);
  }

  private static double[] picked(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  private void addUp(TimeOrder order) {
    double[] summed = order.sums(counts);
    double[] exposed = order.sums(exposure);
    double[] backgrounds = measured == null ? null : order.sums(measured);
    double[] members = order.sums(DoubleStream.generate(() -> 1).limit(counts.length).toArray());
    keep(
        IntStream.range(0, counts.length)
            .filter(i -> i == 0 || order.sorted[i] > order.sorted[i - 1])
            .toArray());
    counts = summed;
    measured = backgrounds;
    exposure = roles.exposure == null ? exposure : exposed;
    // Where most times have every group, a time that lacks one would pass for a drop.
    double all = Arrays.stream(members).max().orElseThrow();
    int[] partial = IntStream.range(0, members.length).filter(i -> members[i] < all).toArray();
    if (partial.length > 0 && roles.exposure == null && !options.has(SKIPPED.of("zero"))) {
      boolean rare = 2 * partial.length < members.length;
      Arrays.stream(partial).filter(i -> rare).forEach(i -> counts[i] = Double.NaN);
      warnings.add(
          "At %s, first %s, there are fewer than the %s rows that others have. %s"
              .formatted(
                  Text.count(partial.length, "time"),
                  labels.apply(partial[0]),
                  (long) all,
                  rare
                      ? "Their sums were taken as missing; if a missing row means 0, use --skipped zero."
                      : "The missing rows were taken as 0, so a group that joins or leaves reads as a change."));
    }
    roles.others.stream()
        .filter(column -> column.type() == Column.Type.TEXT)
        .flatMap(column -> column.groups(RowChoice.MOST_GROUPS).stream())
        .flatMap(groups -> groups.names().stream())
        .filter(group -> group.matches("(?i)total|all|overall|world|national"))
        .findFirst()
        .ifPresent(
            group ->
                warnings.add(
                    "The sum includes the group '"
                        + group
                        + "', which may be a total itself. Choose groups with --where."));
  }

  private void fillSkipped(TimeOrder order) {
    boolean zero = options.has(SKIPPED.of("zero"));
    TimeOrder.Grid grid = (zero ? order.grid() : order.periods()).orElse(null);
    if (grid == null) {
      if (zero) {
        throw new InputException(
            "--skipped zero needs times on an even grid, but those of "
                + roles.table.name()
                + " are on none. Drop it, or read the rows as --events.");
      }
      if (roles.exposure == null && order.distinct() > 1) {
        warnings.add(
            "The labels are unevenly spaced, but each row was given the same exposure. If the bins differ, use --exposure.");
      }
      return;
    }
    unit = order.times.isCalendar() ? BinWidth.name(grid) : unit;
    // Each row's place once the skipped periods have theirs.
    double[] ticks = Arrays.stream(positions).map(order::tick).toArray();
    long[] places = new long[ticks.length];
    Arrays.setAll(
        places,
        row ->
            row == 0
                ? 0
                : places[row - 1]
                    + Math.max(1, Math.round((ticks[row] - ticks[row - 1]) / grid.step())));
    long added = places[ticks.length - 1] + 1 - ticks.length;
    int[] afterGaps =
        IntStream.range(1, ticks.length).filter(row -> places[row] > places[row - 1] + 1).toArray();
    if (added == 0 || (roles.exposure != null && areWideBins(afterGaps))) {
      return;
    }
    if (added + ticks.length > Table.MAX_ROWS) {
      int widest =
          Arrays.stream(afterGaps)
              .boxed()
              .max(Comparator.comparingLong(row -> places[row] - places[row - 1]))
              .orElseThrow();
      throw new InputException(
          "%s: the labels skip %s before %s, past the limit of 5,000,000 rows. Correct the label, or split the series."
              .formatted(
                  roles.table.name(),
                  Text.count(places[widest] - places[widest - 1] - 1, "period"),
                  labels.apply(widest)));
    }
    warnings.add(
        "The labels skip %s, first after %s. %s"
            .formatted(
                Text.count(added, "period"),
                labels.apply(afterGaps[0] - 1),
                zero
                    ? "Each counts as a row of zero."
                    : "Each counts as a row with a missing value. If it means that nothing happened, use --skipped zero."));
    spread(
        order,
        grid,
        ticks,
        places,
        zero && !options.hasAny(EVENTS, WAITS, CUMULATIVE) ? 0 : Double.NaN);
  }

  private void spread(
      TimeOrder order, TimeOrder.Grid grid, double[] ticks, long[] places, double filler) {
    int rows = (int) places[places.length - 1] + 1;
    double usual = usualExposure();
    double[] given = counts;
    double[] exposed = exposure;
    double[] timed = positions;
    IntFunction<String> spelled = labels;
    counts = new double[rows];
    exposure = new double[rows];
    positions = new double[rows];
    for (int row = 0, source = 0; row < rows; row++) {
      source += row > places[source] ? 1 : 0;
      boolean own = row == places[source];
      counts[row] = own ? given[source] : filler;
      exposure[row] = own ? exposed[source] : usual;
      positions[row] = timed[source] - (double) (places[source] - row) * grid.seconds();
    }
    double[] backgrounds = measured;
    if (backgrounds != null) {
      // A skipped period is given the background of the row before it.
      measured =
          IntStream.range(0, rows)
              .mapToDouble(row -> backgrounds[Sorted.lastAtMost(places, row)])
              .toArray();
    }
    labels =
        row -> {
          int found = Arrays.binarySearch(places, row);
          int next = -found - 1;
          return found >= 0
              ? spelled.apply(found)
              : order.spellTick(
                  ticks[next - 1]
                      + (ticks[next] - ticks[next - 1])
                          * (double) (row - places[next - 1])
                          / (double) (places[next] - places[next - 1]),
                  grid);
        };
  }

  /** With an exposure column, a wide step may be a wide bin and not a gap. */
  private boolean areWideBins(int[] afterGaps) {
    double usual = usualExposure();
    return Arrays.stream(afterGaps)
        .allMatch(row -> Math.max(exposure[row - 1], exposure[row]) > 1.5 * usual);
  }

  private double usualExposure() {
    double[] known = Arrays.stream(exposure).filter(each -> each > 0).sorted().toArray();
    return known.length == 0 ? 1 : known[(known.length - 1) / 2];
  }

  /** The bin of each row. */
  private IntToLongFunction bins(String text) {
    if (BinWidth.isRows(text)) {
      int width = Integer.parseInt(text);
      return row -> row / width;
    }
    if (order == null || !order.times.isCalendar()) {
      throw new InputException(
          "--bin must be a whole number of rows for counts without dates, but is '"
              + text
              + "'. For event times, add --events.");
    }
    BinWidth width = BinWidth.parse(text, order.times);
    return row -> width.binOf(positions[row]);
  }
}
