package org.changebound.segment.series.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.Setting;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Table;
import org.changebound.input.time.SplitTime;
import org.jspecify.annotations.Nullable;

/** What each of a table's columns could be for, from its type, its heading and its shape. */
public final class ColumnRoles {
  private static final int FIRST_ROWS = 2000;

  public final Table table;
  final @Nullable Column named;
  public final @Nullable Column exposure;
  public final @Nullable Column background;
  public final @Nullable Column errorBars;

  /** The columns that could hold the times, the likeliest first. */
  final List<Column> times = new ArrayList<>();

  /** The columns that could hold the counts. */
  final List<Column> values = new ArrayList<>();

  /** The columns that are neither time nor exposure, and so could tell series apart. */
  public final List<Column> others;

  final List<String> warnings = new ArrayList<>();

  private final @Nullable Column labels;
  private final @Nullable Widths widths;
  private final boolean adjoin;
  private final Map<Column, Optional<ValueShape>> shapes = new HashMap<>();

  ColumnRoles(Table table, ReadOptions options) {
    this.table = table;
    named = given(Setting.COLUMN, options).orElse(null);
    labels = given(Setting.LABELS, options).orElse(null);
    Stream<Column> headed = table.headed("exposures?").stream().filter(each -> !each.equals(named));
    Column exposed = given(Setting.EXPOSURE, options).or(headed::findFirst).orElse(null);
    if (exposed != null && exposed.equals(named)) {
      throw options.fault(
          "%s and %s name the same column. Name two different ones.",
          Setting.EXPOSURE, Setting.COLUMN);
    }
    background = given(Setting.BACKGROUND_COLUMN, options).orElse(null);
    if (background != null && Arrays.asList(named, labels, exposed).contains(background)) {
      throw options.fault(
          "%s names a column that has another use. Name a different one.",
          Setting.BACKGROUND_COLUMN);
    }
    others = new ArrayList<>(table.columns());
    others.removeAll(Arrays.asList(named, labels, exposed, background));
    others.removeIf(
        column ->
            column.type() == Column.Type.EMPTY
                && !column.isHeaded("counts?")
                && !column.is(Field.Role.VALUES));
    if (labels != null
        && labels.type() != Column.Type.TEXT
        && labels.type() != Column.Type.QUANTITY) {
      times.add(labels);
    }
    SplitTime split = SplitTime.find(table).orElse(null);
    if (split != null && others.containsAll(split.parts())) {
      times.add(split.joined());
      others.removeAll(split.parts());
    }
    takeTimes(column -> column.is(Field.Role.FORMATTED));
    takeTimes(column -> column.is(Field.Role.TIMES) || column.is(Field.Role.CLOCK));
    boolean declared =
        times.stream().anyMatch(column -> column.field().role().isKnown() && !column.isJoined());
    widths =
        exposed != null || options.hasAny(Setting.EVENTS, Setting.WAITS, Setting.SCALE)
            ? null
            : findWidths(options).orElse(null);
    // Matters only for numbers, which could be mistaken for counts; dates never are.
    boolean edgesAreNumbers = widths != null && widths.areKnown() && !widths.areDated();
    if (widths != null && edgesAreNumbers) {
      takeTimes(widths.start()::equals);
      others.remove(widths.end());
    }
    if (!declared) {
      findTimes(options.hasAny(Setting.EVENTS));
    }
    errorBars =
        others.stream()
            .filter(column -> column.type() == Column.Type.NUMBER)
            .filter(column -> Headings.namesErrorBar(column) && !column.isHeaded("dt|xax e"))
            .findFirst()
            .orElse(null);
    findValues();
    exposure = widths == null ? exposed : fromWidths(widths, options);
    adjoin = edgesAreNumbers || exposureIsWidth();
  }

  private Optional<Widths> findWidths(ReadOptions options) {
    if (times.stream().anyMatch(time -> time.is(Field.Role.TIMES) || time.is(Field.Role.CLOCK))) {
      return Optional.empty();
    }
    return Widths.find(
            table.columns().stream()
                .filter(column -> others.contains(column) || times.contains(column))
                .toList())
        .filter(found -> named != null || !List.of(found.start(), found.end()).containsAll(others))
        .filter(found -> !found.areDated() || !options.hasAny(Setting.CUMULATIVE));
  }

  /** Widths are an exposure only for values that grow with them, which a mean depth does not. */
  private @Nullable Column fromWidths(Widths found, ReadOptions options) {
    if (found.areKnown()
        && values.size() == 1
        && !(found.areDated() && describesEvents(values.get(0)))
        && found.areExposureOf(values.get(0))) {
      return found.asColumn();
    }
    warnings.add(
        options.say(
            found.areKnown()
                ? "The rows differ in width, from column %s to %s, but the values do not grow with it. They may be means and no counts; each row was given the same weight. For counts, give the widths with %s."
                : "The rows differ in width, from column %s to %s, but they leave gaps, overlap or lack a width. Each was given the same weight, so a change of width reads as a change. Give the widths with %s.",
            found.start().title(),
            found.end().title(),
            Setting.EXPOSURE));
    return null;
  }

  /** Whether a column describes each row as an event; a duration also grows with the width. */
  private boolean describesEvents(Column column) {
    return named == null && column.hasWord(Headings.MARK) && !column.hasWord(Headings.COUNT);
  }

  /** Whether the rows reach from one to the next, so that no period is skipped. */
  public boolean adjoin() {
    return adjoin;
  }

  /** Whether the exposure comes from the rows' starts and ends. */
  public boolean exposureIsWidth() {
    return widths != null && exposure != null;
  }

  /** What an exposure of 1 is, where dates give it. */
  public Optional<TimeOrder.Grid> exposurePeriod() {
    return Optional.ofNullable(widths).filter(found -> exposureIsWidth()).map(Widths::period);
  }

  private void takeTimes(Predicate<Column> test) {
    others.stream().filter(test).forEach(times::add);
    others.removeIf(test);
  }

  private Optional<Column> given(Setting setting, ReadOptions options) {
    return options.value(setting).map(wanted -> table.find(options.say("%s", setting), wanted));
  }

  Optional<Column> time() {
    return times.stream().findFirst();
  }

  /** What names the rows: the times, or else text that differs from row to row. */
  public Optional<Column> labels() {
    Optional<Column> text =
        others.stream()
            .filter(each -> each.type() == Column.Type.TEXT || each.type() == Column.Type.QUANTITY)
            .filter(each -> !values.contains(each) && !each.is(Field.Role.NAMES))
            .filter(each -> Headings.namesTime(each) || isMostlyDistinct(each))
            .findFirst();
    return Optional.ofNullable(labels)
        .or(() -> time().filter(column -> text.isEmpty() || !isRowNumber(column)))
        .or(() -> text);
  }

  boolean isRowNumber(Column column) {
    return startsInOrder(column) && is(column, ValueShape::isRowNumber);
  }

  /** False only if the first rows already go both up and down, which spares reading the rest. */
  private static boolean startsInOrder(Column column) {
    Cells first = column.field().cells().picked(Math.min(column.size(), FIRST_ROWS), row -> row);
    return column.size() <= FIRST_ROWS
        || column
            .table()
            .derived(column.field().with(first))
            .tryNumbers()
            .map(ValueShape::new)
            .filter(shape -> !shape.isMonotone() && !shape.isConstant())
            .isEmpty();
  }

  /** Whether numbers are all Unix times, or all dates such as 20240131. */
  static boolean holdsDates(Column column) {
    return column.size() >= 5
        && column.cell(0).length() >= 6
        && !column.hasWord(Headings.COUNT + "|" + Headings.TOTAL + "|" + Headings.MARK)
        && column.type() == Column.Type.NUMBER
        && column.tryNumbers().isPresent()
        && column.times().isCalendar();
  }

  boolean is(Column column, Predicate<ValueShape> test) {
    return shapes
        .computeIfAbsent(column, each -> each.tryNumbers().map(ValueShape::new))
        .filter(test)
        .isPresent();
  }

  private void findTimes(boolean events) {
    // What never varies, such as a version or the time of a start, is no time.
    List<Column> varying =
        others.stream().filter(column -> others.size() == 1 || column.groups(1).isEmpty()).toList();
    List<Column> spelled =
        varying.stream().filter(column -> column.type() == Column.Type.TIME).toList();
    List<Column> numeric =
        new ArrayList<>(
            others.stream().filter(column -> column.type() == Column.Type.NUMBER).toList());
    boolean hasTime = !times.isEmpty() || !spelled.isEmpty();
    // The last column of numbers is kept for the counts, unless something else is the series.
    int kept = named != null || events ? 0 : 1;
    boolean quantities = others.stream().anyMatch(each -> each.type() == Column.Type.QUANTITY);
    Predicate<Column> isTime =
        column -> varying.contains(column) && (Headings.namesTime(column) || holdsDates(column));
    List<Column> headed = take(numeric, hasTime || quantities ? 0 : kept, isTime);
    List<Column> numbering =
        take(
            numeric,
            hasTime ? 0 : kept,
            column ->
                column.isHeaded("index|id|row|no|unnamed 0")
                    || (!column.hasWord(Headings.COUNT) && isRowNumber(column)));
    // Counts can rise throughout too, so past the first column only even steps mark a time.
    Predicate<Column> mayLabel =
        column ->
            !hasTime
                && headed.isEmpty()
                && column.number() == 1 + numbering.size()
                && !column.hasWord(Headings.TOTAL);
    Predicate<Column> isOrdered =
        column ->
            is(column, at -> at.isEvenlySpaced() || (mayLabel.test(column) && at.isMonotone()));
    List<Column> ordered =
        take(
            numeric,
            kept,
            column ->
                !column.isHeaded("counts?") && startsInOrder(column) && isOrdered.test(column));
    Comparator<Column> instantsFirst =
        Comparator.comparing(column -> !column.hasWord(Headings.INSTANT));
    Stream.of(spelled, headed.stream().sorted(instantsFirst).toList(), ordered, numbering)
        .flatMap(List::stream)
        .forEach(
            column -> {
              times.add(column);
              others.remove(column);
            });
  }

  private static List<Column> take(List<Column> from, int kept, Predicate<Column> test) {
    List<Column> taken = new ArrayList<>();
    for (Column column : List.copyOf(from)) {
      if (from.size() > kept && test.test(column)) {
        from.remove(column);
        taken.add(column);
      }
    }
    return taken;
  }

  private void findValues() {
    if (named != null) {
      values.add(named);
      return;
    }
    others.stream()
        .filter(
            column ->
                column.type() == Column.Type.NUMBER
                    || column.is(Field.Role.VALUES)
                    || (column.isHeaded("counts?") && !column.is(Field.Role.NAMES)))
        .forEach(values::add);
    if (values.isEmpty()) {
      others.stream().filter(column -> column.type() == Column.Type.QUANTITY).forEach(values::add);
    }
    // A lone column of words is most likely spoiled counts, and its first fault is worth naming.
    if (values.isEmpty() && times.isEmpty() && others.size() == 1) {
      values.addAll(others);
    }
    if (table.source().declared().events()) {
      return;
    }
    narrow(column -> column.is(Field.Role.VALUES));
    narrow(column -> column.isHeaded("counts?\\d?"));
    narrow(column -> !Headings.namesErrorBar(column));
    narrow(column -> !is(column, ValueShape::isConstant));
  }

  private void narrow(Predicate<Column> test) {
    if (values.size() > 1 && values.stream().anyMatch(test)) {
      values.removeIf(test.negate());
    }
  }

  private static boolean isMostlyDistinct(Column column) {
    int size = Math.min(1000, column.size());
    return 2 * IntStream.range(0, size).mapToObj(column::cell).distinct().count() > size;
  }
}
