package org.changebound.series;

import static org.changebound.base.Setting.BACKGROUND_COLUMN;
import static org.changebound.base.Setting.COLUMN;
import static org.changebound.base.Setting.EVENTS;
import static org.changebound.base.Setting.EXPOSURE;
import static org.changebound.base.Setting.LABELS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.series.reading.Headings;
import org.changebound.series.reading.Shape;
import org.changebound.table.Column;
import org.changebound.table.ReadOptions;
import org.changebound.table.SplitTime;
import org.changebound.table.Table;
import org.jspecify.annotations.Nullable;

/** What each of a table's columns could be for, from its type, its heading and its shape. */
final class ColumnRoles {
  final Table table;
  final @Nullable Column named;
  final @Nullable Column exposure;
  final @Nullable Column background;
  final @Nullable Column errorBars;

  /** The columns that could hold the times, the likeliest first. */
  final List<Column> times = new ArrayList<>();

  /** The columns that could hold the counts. */
  final List<Column> values = new ArrayList<>();

  /** The columns that are neither time nor exposure, and so could tell series apart. */
  final List<Column> others;

  private final @Nullable Column labels;

  ColumnRoles(Table table, ReadOptions options) {
    this.table = table;
    named = given(COLUMN, options).orElse(null);
    labels = given(LABELS, options).orElse(null);
    exposure =
        given(EXPOSURE, options)
            .or(
                () ->
                    table.headed("exposures?").stream()
                        .filter(column -> !column.equals(named))
                        .findFirst())
            .orElse(null);
    if (exposure != null && exposure.equals(named)) {
      throw new InputException(
          "--exposure and --column name the same column. Name two different ones.");
    }
    background = given(BACKGROUND_COLUMN, options).orElse(null);
    if (background != null && Arrays.asList(named, labels, exposure).contains(background)) {
      throw new InputException(
          "--background-column names a column that has another use. Name a different one.");
    }
    others = new ArrayList<>(table.columns());
    others.removeAll(Arrays.asList(named, labels, exposure, background));
    others.removeIf(column -> column.type() == Column.Type.EMPTY && !column.isHeaded("counts?"));
    if (labels != null && labels.type() != Column.Type.TEXT) {
      times.add(labels);
    }
    SplitTime.find(table)
        .filter(split -> others.containsAll(split.parts()))
        .ifPresent(
            split -> {
              times.add(split.joined());
              others.removeAll(split.parts());
            });
    findTimes(options.hasAny(EVENTS));
    errorBars =
        others.stream()
            .filter(
                column ->
                    column.type() == Column.Type.NUMBER
                        && Headings.namesErrorBar(column)
                        && !column.isHeaded("dt|xax e"))
            .findFirst()
            .orElse(null);
    findValues();
  }

  private Optional<Column> given(Setting setting, ReadOptions options) {
    return options.value(setting).map(wanted -> table.find(options.say("%s", setting), wanted));
  }

  Optional<Column> time() {
    return times.stream().findFirst();
  }

  /** What names the rows: the times, or else text that differs from row to row. */
  Optional<Column> labels() {
    Optional<Column> text =
        others.stream()
            .filter(column -> column.type() == Column.Type.TEXT && !values.contains(column))
            .filter(
                column ->
                    Headings.namesTime(column)
                        || 2
                                * IntStream.range(0, Math.min(1000, column.size()))
                                    .mapToObj(column::cell)
                                    .distinct()
                                    .count()
                            > Math.min(1000, column.size()))
            .findFirst();
    return Optional.ofNullable(labels)
        .or(() -> time().filter(column -> text.isEmpty() || !isRowNumber(column)))
        .or(() -> text);
  }

  static boolean isRowNumber(Column column) {
    return is(column, Shape::isRowNumber);
  }

  /** Whether numbers are all Unix times, or all dates such as 20240131. */
  static boolean holdsDates(Column column) {
    return column.size() >= 5
        && column.cell(0).length() >= 6
        && !column.hasWord(Headings.COUNT + "|" + Headings.TOTAL + "|" + Headings.MARK)
        && column.tryNumbers().isPresent()
        && column.times().isCalendar();
  }

  static boolean is(Column column, Predicate<Shape> test) {
    return column.tryNumbers().map(Shape::new).filter(test).isPresent();
  }

  private void findTimes(boolean events) {
    List<Column> spelled =
        others.stream().filter(column -> column.type() == Column.Type.TIME).toList();
    List<Column> numeric =
        new ArrayList<>(
            others.stream().filter(column -> column.type() == Column.Type.NUMBER).toList());
    boolean hasTime = !times.isEmpty() || !spelled.isEmpty();
    // The last column of numbers is kept for the counts, unless something else is the series.
    int kept = named != null || events ? 0 : 1;
    List<Column> headed =
        take(
            numeric,
            hasTime ? 0 : kept,
            column -> Headings.namesTime(column) || holdsDates(column));
    List<Column> numbering =
        take(
            numeric,
            hasTime ? 0 : kept,
            column ->
                column.isHeaded("index|id|row|no|unnamed 0")
                    || (!column.hasWord(Headings.COUNT) && isRowNumber(column)));
    // Counts can rise throughout too, so past the first column only even steps mark a time.
    List<Column> ordered =
        take(
            numeric,
            kept,
            column ->
                !column.isHeaded("counts?")
                    && is(
                        column,
                        shape ->
                            shape.isEvenlySpaced()
                                || (!hasTime
                                    && headed.isEmpty()
                                    && column.number() == 1 + numbering.size()
                                    && shape.isMonotone()
                                    && !column.hasWord(Headings.TOTAL))));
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
        .filter(column -> column.type() == Column.Type.NUMBER || column.isHeaded("counts?"))
        .forEach(values::add);
    // A lone column of words is most likely spoiled counts, and its first fault is worth naming.
    if (values.isEmpty() && times.isEmpty() && others.size() == 1) {
      values.addAll(others);
    }
    narrow(
        column ->
            column.isHeaded(
                table.source().declared().rates() ? "(count )?rate\\d?" : "counts?\\d?"));
    narrow(column -> !Headings.namesErrorBar(column));
    narrow(column -> !is(column, Shape::isConstant));
  }

  private void narrow(Predicate<Column> test) {
    if (values.size() > 1 && values.stream().anyMatch(test)) {
      values.removeIf(test.negate());
    }
  }
}
