package org.changebound.input.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.TableHDU;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Field;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.Table;
import org.changebound.input.time.Intervals;
import org.changebound.input.time.Spacing;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Reads a FITS event list or light curve, by the timing conventions of OGIP/93-003. */
final class FitsFile {
  // The library logs each flaw of a header to stderr, so it is silenced. Java forgets a logger's
  // level unless a reference to it is kept.
  private static final java.util.logging.Logger LIBRARY_LOG =
      java.util.logging.Logger.getLogger("nom.tam");

  // At a steady rate, one wait outlasts so many others once in 30 million files.
  private static final int NEARBY_EVENTS = 25;

  private final FileContent content;
  private final List<FitsExtension> all;
  private final List<String> warnings;
  private final FitsExtension data;
  // The column of times; -1 for even bins, which need none.
  private final int time;
  private final String unit;

  private FitsFile(FileContent content, List<FitsExtension> all, List<String> warnings) {
    this.content = content;
    this.all = all;
    this.warnings = warnings;
    data = choose();
    time = data.find("time").orElse(-1);
    unit = data.timeUnit(time);
  }

  static Table read(FileContent content) throws IOException {
    LIBRARY_LOG.setLevel(java.util.logging.Level.OFF);
    InputBytes input = content.input();
    FitsBlocks blocks = FitsBlocks.of(input);
    List<String> warnings = new ArrayList<>();
    if (!input.peek(blocks.length(), 2880).matches("[\\s\\x00]*")) {
      warnings.add(
          "The file goes on past its last table with bytes that are no FITS header. If it is damaged there, its good times may be lost.");
    }
    try (var fits =
        new Fits(
            input.stream(
                0,
                blocks.length(),
                at ->
                    input.report(Format.SHARE_OF_PARSING * (double) at / (double) input.size())))) {
      BasicHDU<?>[] parts = fits.read();
      if (parts.length < blocks.parts()) {
        throw new IOException("a header cannot be read");
      }
      List<FitsExtension> tables = new ArrayList<>();
      for (BasicHDU<?> part : parts) {
        if (part instanceof TableHDU<?> table) {
          tables.add(new FitsExtension(table));
        }
      }
      return new FitsFile(content, tables, warnings).table();
    }
  }

  private FitsExtension choose() {
    String wanted = content.options().value(Setting.SHEET).orElse(null);
    List<FitsExtension> timed =
        all.stream()
            .filter(
                table ->
                    table.find("time").isPresent()
                        || (LightCurve.hasValues(table)
                            && table.number("TIMEDEL") > 0
                            && isCurve(table)))
            .filter(table -> wanted == null || table.name().equalsIgnoreCase(wanted))
            .toList();
    List<FitsExtension> usual =
        timed.stream().filter(table -> isEvents(table) || LightCurve.hasValues(table)).toList();
    List<FitsExtension> candidates = usual.isEmpty() ? timed : usual;
    List<String> names = candidates.stream().map(FitsExtension::name).distinct().toList();
    if (candidates.isEmpty()) {
      String tables = Text.few(all.stream().map(FitsExtension::name).toList());
      throw new InputException(
          "%s is a FITS file without a light curve or an event list%s: no such table has a TIME column.%s"
              .formatted(
                  content.name(),
                  wanted == null ? "" : " of that name",
                  all.isEmpty() ? " It may be cut short." : " Its tables are " + tables + "."));
    }
    if (names.size() > 1) {
      throw new AmbiguousInputException(
          "%s has several tables with times: %s.".formatted(content.name(), Text.few(names)),
          Suggestion.ofParts("table", names.stream()));
    }
    if (candidates.size() > 1) {
      warnings.add("Only the first of " + candidates.size() + " tables of the same name was read.");
    }
    return candidates.get(0);
  }

  private void warn(String template, Object... arguments) {
    warnings.add(content.options().say(template, arguments));
  }

  private static boolean isEvents(FitsExtension table) {
    return table.name().contains("EVENT") || table.text("HDUCLAS1").startsWith("EVENT");
  }

  private static boolean isCurve(FitsExtension table) {
    return table.name().matches("RATE|LIGHT ?CURVE")
        || table.text("HDUCLAS1").matches("LIGHT ?CURVE");
  }

  private Table table() {
    content.checkRows(data.size());
    if (data.size() == 0) {
      throw new InputException(
          "%s: the table '%s' has no rows.".formatted(content.name(), data.name()));
    }
    if (Double.isNaN(FitsExtension.seconds(unit))) {
      warnings.add(
          "The unit of time, '%s', is not known. Rates are per that unit, and the header's times were taken to be in it."
              .formatted(unit));
    }
    double[] times = times();
    List<String> headings = data.headings();
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < headings.size(); i++) {
      fields.add(new Field(headings.get(i), data.cells(i), Field.Role.UNKNOWN, data.unit(i)));
    }
    var clock =
        new Field(
                time < 0 ? "TIME" : headings.get(time),
                data.timeZero(time) == 0 ? Cells.ofNumbers(times) : labelled(times))
            .as(Field.Role.CLOCK);
    if (time < 0) {
      fields.add(clock);
    } else {
      fields.set(time, clock);
    }
    boolean events =
        isEvents(data) || !(LightCurve.hasValues(data) || isCurve(data) || areEven(times));
    Intervals good = goodTimes().orElse(null);
    Table.Declared declared =
        events
            ? new Table.Declared(
                true,
                false,
                aroundEvents(good != null ? good : wholeRecord(times), times),
                FitsExtension.seconds(unit))
            : new LightCurve(data, time, times, good, warnings).describe(fields);
    warnings.addAll(FitsCaveats.of(data, events ? times : null, FitsExtension.seconds(unit)));
    return new Table(
            content.source(warnings),
            fields,
            IntStream.rangeClosed(1, data.size()).toArray(),
            new LineAccount("row"))
        .declaring(declared);
  }

  private double[] times() {
    double zero = data.timeZero(time);
    double width = data.time("TIMEDEL", "TIMEDEL", time);
    return (time < 0
            ? IntStream.range(0, data.size()).mapToDouble(row -> row * width)
            : Arrays.stream(data.means(time)))
        .map(at -> zero + at)
        .toArray();
  }

  /** Times are sums with rounding errors in their last digits, so their labels are rounded. */
  private static Cells labelled(double[] times) {
    var shown = new MathContext(15);
    Cells exact = Cells.ofNumbers(times);
    DoubleUnaryOperator rounded =
        time -> Double.isFinite(time) ? new BigDecimal(time).round(shown).doubleValue() : time;
    return new Cells(
        times.length, row -> Cells.spelled(rounded.applyAsDouble(times[row])), exact::number);
  }

  private static boolean areEven(double[] times) {
    double[] steps = Spacing.steps(times);
    return times.length > 5
        && 2
                * Arrays.stream(steps)
                    .filter(step -> Math.abs(step / steps[steps.length / 2] - 1) < 0.01)
                    .count()
            > times.length;
  }

  /** On the data's own clock. A detector that was off has an empty table. */
  private Optional<Intervals> goodTimes() {
    List<Intervals> lists =
        all.stream()
            .filter(table -> table.name().contains("GTI") || table.text("HDUCLAS1").equals("GTI"))
            .filter(table -> table.find("start").isPresent() && table.find("stop").isPresent())
            .filter(table -> table.size() > 0)
            .map(this::intervals)
            .toList();
    if (lists.stream().anyMatch(other -> !other.sameAs(lists.get(0)))) {
      warn(
          "The file has %s tables of good times that differ, as for several detectors. The first was used; name others with %s.",
          lists.size(), Setting.OBSERVED);
    }
    return lists.stream().findFirst();
  }

  private Intervals intervals(FitsExtension table) {
    int start = table.find("start").orElseThrow();
    double[][] ends = {table.means(start), table.means(table.find("stop").orElseThrow())};
    double zero = table.timeZero(start);
    double ratio = FitsExtension.ratio(table.timeUnit(start), unit);
    return new Intervals(
        IntStream.range(0, 2 * table.size())
            .mapToDouble(i -> (ends[i % 2][i / 2] + zero) * ratio)
            .toArray());
  }

  /** A file that was cut keeps its header, and the silence after the cut would be a change. */
  private @Nullable Intervals aroundEvents(@Nullable Intervals stated, double[] times) {
    double[] sorted = Spacing.sorted(times);
    if (stated == null
        || stated.isEmpty()
        || sorted.length <= NEARBY_EVENTS
        || content.options().hasAny(Setting.OBSERVED)) {
      return stated;
    }
    int last = sorted.length - 1;
    DoubleBinaryOperator watched = (from, to) -> stated.elapsed(to) - stated.elapsed(from);
    double first = watched.applyAsDouble(sorted[0], sorted[NEARBY_EVENTS]);
    double latest = watched.applyAsDouble(sorted[last - NEARBY_EVENTS], sorted[last]);
    double from =
        stated.elapsed(sorted[0]) > first ? sorted[0] - first / NEARBY_EVENTS : stated.start();
    double to =
        watched.applyAsDouble(sorted[last], stated.end()) > latest
            ? sorted[last] + latest / NEARBY_EVENTS
            : stated.end();
    if (from > stated.start() || to < stated.end()) {
      warn(
          "The events fill only a part of the time that the file states, so it may be cut short. The span from %s to %s was used. If the silence was observed, give %s.",
          Text.plain(from),
          Text.plain(to),
          Setting.OBSERVED.of(Text.plain(stated.start()) + ".." + Text.plain(stated.end())));
    }
    return stated.without(Double.NEGATIVE_INFINITY, from).without(to, Double.POSITIVE_INFINITY);
  }

  /** From TSTART to TSTOP, if they hold the events. */
  private @Nullable Intervals wholeRecord(double[] times) {
    FitsCaveats.ofSilence(times, content.options()).ifPresent(warnings::add);
    var span =
        new Intervals(data.time("TSTART", "TSTART", time), data.time("TSTOP", "TSTOP", time));
    return Arrays.stream(times).allMatch(span::holds) ? span : null;
  }
}
