package org.changebound.segment.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.Spacing;
import org.changebound.segment.series.reading.ColumnRoles;
import org.changebound.segment.series.reading.Interpretation;
import org.changebound.segment.series.reading.TimeOrder;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Lays a table's counts out in time: in order, summed, with skipped periods, and differenced. */
final class CountRows {
  private final Interpretation.Counts meaning;
  private final ColumnRoles roles;
  private final ReadOptions options;
  private final CountValues values;
  private final List<String> warnings = new ArrayList<>();
  private SeriesRows rows;
  // The rows whose count cannot be found from their running totals.
  private int[] unknownRises = {};
  private TimeOrder.@Nullable Grid grid;

  private CountRows(Interpretation.Counts meaning, ReadOptions options) {
    this.meaning = meaning;
    this.options = options;
    roles = meaning.roles();
    values = new CountValues(meaning.values(), roles, options);
    Stream.of(roles.table.source().warnings(), meaning.warnings(), values.warnings)
        .forEach(warnings::addAll);
    TimeOrder order = meaning.order();
    rows =
        new SeriesRows(
            values.counts,
            values.exposure,
            order == null ? new double[0] : order.times.positions(),
            roles.background == null
                ? null
                : MeasuredBackground.read(roles.background, values.counts),
            roles.labels().map(Column::labels).orElse(row -> Integer.toString(row + 1)));
  }

  static CountSeries of(Interpretation.Counts meaning, ReadOptions options) {
    if (meaning.order() == null
        && (options.hasAny(Setting.SUM) || options.has(Setting.SKIPPED.of("zero")))) {
      throw options.fault(
          "%s needs the time of each row, but %s has no column of times that can be read. Name one with %s.",
          options.hasAny(Setting.SUM) ? Setting.SUM : Setting.SKIPPED,
          meaning.roles().table.name(),
          Setting.LABELS);
    }
    return new CountRows(meaning, options).series();
  }

  private CountSeries series() {
    TimeOrder order = meaning.order();
    Table timed = roles.table;
    if (order != null) {
      warnings.addAll(order.times.warnings());
      timed = timed.only(Arrays.stream(order.rows).sorted().toArray(), LineAccount.Reason.NO_TIME);
      rows = order.wasSorted && order.rows.length == rows.size() ? rows : rows.picked(order.rows);
      if (options.hasAny(Setting.SUM)) {
        addUp(order);
      }
      if (!roles.adjoin()) {
        fillSkipped(order);
      }
    }
    if (options.hasAny(Setting.CUMULATIVE)) {
      warnings.addAll(
          RunningTotal.difference(rows.counts(), rows.exposure(), roles.exposure == null));
      Arrays.stream(unknownRises).forEach(row -> rows.counts()[row] = Double.NaN);
    }
    if (Arrays.stream(rows.counts()).filter(Double::isFinite).count() < 2) {
      throw new InputException(
          roles.table.name()
              + " has fewer than two rows with a count, so no change can be sought in it.");
    }
    TimeOrder.Grid calendar = order != null && order.times.isCalendar() ? grid : null;
    if (!options.hasAny(Setting.SCALE, Setting.CUMULATIVE)
        && values.origin.isEmpty()
        && roles.exposure == null) {
      Units.warning(meaning.values(), calendar == null ? Double.NaN : calendar.seconds(), options)
          .ifPresent(warnings::add);
    }
    String unit =
        roles.exposure != null
            ? exposureUnit()
            : calendar == null ? "row" : BinWidth.name(calendar);
    Observations data = rows.observations();
    double[] measured = rows.measured();
    return new CountSeries(
            describe(data) + ". Rates are per " + unit + ".",
            roles
                .labels()
                .map(column -> column.heading().isEmpty() ? "Label" : column.heading())
                .orElse("Row"),
            rows.labels(),
            data,
            order == null
                ? Timeline.ofRows(data.rows())
                : Timeline.ofStarts(order.times, rows.positions()),
            measured == null
                ? null
                : MeasuredBackground.factors(measured, data, rows.labels(), warnings),
            unit,
            false,
            options.value(Setting.SCALE).map(Double::valueOf).orElse(1.0),
            warnings,
            timed.account())
        .merged(options.value(Setting.BIN).map(this::bins).orElse(null));
  }

  private String exposureUnit() {
    return roles
        .exposurePeriod()
        .map(BinWidth::name)
        .orElse(roles.table.source().declared().unitSeconds() > 0 ? "second" : "unit of exposure");
  }

  private String describe(Observations data) {
    TimeOrder order = meaning.order();
    String by = options.hasAny(Setting.SUM) ? ", summed by column " : ", by column ";
    String bin = options.value(Setting.BIN).orElse(null);
    return (options.hasAny(Setting.CUMULATIVE) ? "running totals" : "counts")
        + (" in column " + meaning.values().title())
        + (values.origin.isEmpty() ? "" : ", " + values.origin)
        + roles.labels().map(column -> by + column.title()).orElse("")
        + (roles.exposure == null ? "" : ", with the exposure in column " + roles.exposure.title())
        + (roles.background == null
            ? ""
            : ", over the background in column " + roles.background.title())
        + (": " + Text.count(data.rows(), "row"))
        + (data.missingRows() == 0 ? "" : " (" + Text.grouped(data.missingRows()) + " missing)")
        + " from %s to %s".formatted(rows.labels().apply(0), rows.labels().apply(data.rows() - 1))
        + (order == null || order.wasSorted ? "" : ", put in time order")
        + (bin == null ? "" : ", merged in bins of " + bin + (BinWidth.isRows(bin) ? " rows" : ""));
  }

  private void addUp(TimeOrder order) {
    SeriesRows firsts = rows.picked(Spacing.runStarts(rows.size(), i -> order.sorted[i]).toArray());
    // Whether groups' exposures are summed: populations add up, but a shared time does not.
    boolean exposuresAdd = roles.exposure != null && !roles.exposureIsWidth();
    if (roles.exposureIsWidth()) {
      refuseUnlikeWidths(order);
    }
    double[] measured = rows.measured();
    SummedTotals totals =
        options.hasAny(Setting.CUMULATIVE)
            ? SummedTotals.of(order, rows.counts(), meaning.series())
            : null;
    rows =
        new SeriesRows(
            totals == null ? order.sums(rows.counts()) : totals.totals(),
            exposuresAdd ? order.sums(rows.exposure()) : firsts.exposure(),
            firsts.positions(),
            measured == null ? null : order.sums(measured),
            firsts.labels());
    if (totals != null) {
      unknownRises = totals.unknown().stream().toArray();
      warnings.addAll(totals.warnings());
    } else if (!exposuresAdd && !options.has(Setting.SKIPPED.of("zero"))) {
      notePartialSums(order);
    }
    String advice =
        "The sum includes the group '%s', which may be a total itself. Choose groups with %s.";
    roles.others.stream()
        .filter(column -> column.type() == Column.Type.TEXT)
        .flatMap(column -> column.groups(RowChoice.MOST_GROUPS).stream())
        .flatMap(groups -> groups.names().stream())
        .filter(group -> group.matches("(?i)total|all|overall|world|national"))
        .findFirst()
        .ifPresent(group -> warnings.add(options.say(advice, group, Setting.WHERE)));
  }

  private void refuseUnlikeWidths(TimeOrder order) {
    for (int row = 1; row < rows.size(); row++) {
      if (order.sorted[row] == order.sorted[row - 1]
          && rows.exposure()[row] != rows.exposure()[row - 1]) {
        throw options.fault(
            "%s needs rows that start together to end together, but those at %s do not. Take the series apart with %s.",
            Setting.SUM, rows.labels().apply(row), Setting.BY);
      }
    }
  }

  /** Where most times have every group, a time that lacks one would pass for a drop. */
  private void notePartialSums(TimeOrder order) {
    double[] members = order.rowsPerTime();
    double all = Arrays.stream(members).max().orElseThrow();
    int[] partial = IntStream.range(0, members.length).filter(i -> members[i] < all).toArray();
    if (partial.length > 0) {
      boolean rare = 2 * partial.length < members.length;
      Arrays.stream(partial).filter(i -> rare).forEach(i -> rows.counts()[i] = Double.NaN);
      warnings.add(
          "At %s, first %s, there are fewer than the %s rows that others have. %s"
              .formatted(
                  Text.count(partial.length, "time"),
                  rows.labels().apply(partial[0]),
                  (long) all,
                  rare
                      ? options.say(
                          "Their sums were taken as missing; if a missing row means 0, use %s.",
                          Setting.SKIPPED.of("zero"))
                      : "The missing rows were taken as 0, so a group that joins or leaves reads as a change."));
    }
  }

  private void fillSkipped(TimeOrder order) {
    Setting.Choice asZero = Setting.SKIPPED.of("zero");
    boolean zero = options.has(asZero);
    grid = (zero ? order.grid() : order.periods()).orElse(null);
    if (grid == null) {
      if (zero) {
        throw options.fault(
            "%s needs times on an even grid, but those of %s are on none. Drop it, or read the rows as %s.",
            asZero, roles.table.name(), Setting.EVENTS);
      }
      if (roles.exposure == null && order.distinct() > 1) {
        warnings.add(
            options.say(
                "The labels are unevenly spaced, but each row was given the same exposure. If the bins differ, use %s.",
                Setting.EXPOSURE));
      }
      return;
    }
    var gaps = new Gaps(rows, order, grid);
    if (gaps.skipped() == 0 || (roles.exposure != null && gaps.areWideBins())) {
      return;
    }
    gaps.refuseTooMany(roles.table.name());
    warnings.add(
        "The labels skip %s, first after %s. %s"
            .formatted(
                Text.count(gaps.skipped(), "period"),
                gaps.labelBeforeFirst(),
                zero
                    ? "Each counts as a row of zero."
                    : options.say(
                        "Each counts as a row with a missing value. If it means that nothing happened, use %s.",
                        asZero)));
    rows = gaps.filledWith(zero && !options.hasAny(Setting.CUMULATIVE) ? 0 : Double.NaN);
    unknownRises = Arrays.stream(unknownRises).map(row -> (int) gaps.placeOf(row)).toArray();
  }

  /** The bin of each row. */
  private IntToLongFunction bins(String text) {
    TimeOrder order = meaning.order();
    if (BinWidth.isRows(text)) {
      int width = Integer.parseInt(text);
      return row -> row / width;
    }
    if (order == null || !order.times.isCalendar()) {
      throw options.fault(
          "%s must be a whole number of rows for counts without dates, but is '%s'. For event times, add %s.",
          Setting.BIN, text, Setting.EVENTS);
    }
    BinWidth width = BinWidth.parse(text, order.times, options);
    return row -> width.binOf(rows.positions()[row]);
  }
}
