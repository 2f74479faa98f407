package org.changebound.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.changebound.base.InputException;
import org.changebound.table.NumberColumn;
import org.changebound.table.Table;
import org.changebound.table.Timeline;
import org.jspecify.annotations.Nullable;

/** Which of a table's columns hold the counts, the labels and the exposure. */
record ColumnRoles(int values, @Nullable Integer labels, @Nullable Integer exposure) {
  private static final String COUNT_HEADINGS = "counts?";
  private static final String EXPOSURE_HEADINGS = "exposures?";
  private static final String TIME_HEADINGS =
      "(year|month|week|day|hour|minute|date|time|timestamp|datetime|period|t|bin|index)s?";

  static ColumnRoles of(Table table, ReadOptions options) {
    Integer values = options.column() == null ? null : table.find("--column", options.column());
    Integer labels = options.labels() == null ? null : table.find("--labels", options.labels());
    Integer exposure =
        options.exposure() == null
            ? table.headed(EXPOSURE_HEADINGS).stream()
                .filter(column -> !column.equals(values))
                .findFirst()
                .orElse(null)
            : Integer.valueOf(table.find("--exposure", options.exposure()));
    if (exposure != null && exposure.equals(values)) {
      throw new InputException(
          "--exposure and --column name the same column. Name two different ones.");
    }
    List<Integer> free = new ArrayList<>(table.columns());
    free.removeAll(Arrays.asList(values, labels, exposure));
    List<Integer> countHeadings = table.headed(COUNT_HEADINGS);
    free.removeIf(
        column ->
            !countHeadings.contains(column)
                && table.rows().stream().allMatch(row -> row.cell(column).isEmpty()));
    if (options.events()) {
      free.removeIf(
          column ->
              !mostly(
                  table,
                  column,
                  cell -> NumberColumn.looksNumeric(cell) || Timeline.looksLikeTime(cell)));
      return new ColumnRoles(
          values == null ? only(table, free, TIME_HEADINGS, "event times") : values, null, null);
    }

    List<Integer> numeric =
        new ArrayList<>(
            free.stream()
                .filter(column -> mostly(table, column, NumberColumn::looksNumeric))
                .toList());
    List<Integer> labelLike =
        new ArrayList<>(free.stream().filter(column -> !numeric.contains(column)).toList());
    for (Integer column : List.copyOf(numeric)) {
      boolean spare = numeric.size() > (values == null ? 1 : 0) && !countHeadings.contains(column);
      if (spare
          && (table.headed(TIME_HEADINGS).contains(column) || isIndex(table, column, options))) {
        numeric.remove(column);
        labelLike.add(column);
      }
    }
    int counts =
        values == null
            ? only(
                table,
                numeric.isEmpty() && free.size() == 1 ? free : numeric,
                COUNT_HEADINGS,
                "counts")
            : values;
    // A column of remarks or categories names no row.
    labelLike.removeIf(
        column ->
            column == counts
                || (!mostly(table, column, Timeline::looksLikeTime)
                    && !table.headed(TIME_HEADINGS).contains(column)
                    && 2 * table.cells(column).stream().limit(1000).distinct().count()
                        <= Math.min(table.rows().size(), 1000)));
    return new ColumnRoles(
        counts, labels == null ? bestLabels(table, labelLike, options) : labels, exposure);
  }

  /** Counts can rise throughout too, so past the first column only even steps mark an index. */
  private static boolean isIndex(Table table, int column, ReadOptions options) {
    return table
        .timeline(column, options.decimalMark())
        .filter(line -> column == 0 || line.skipped().isPresent())
        .isPresent();
  }

  /** Prefers a column in order, and then a named one to a bare row number. */
  private static @Nullable Integer bestLabels(
      Table table, List<Integer> candidates, ReadOptions options) {
    if (candidates.size() < 2) {
      return candidates.isEmpty() ? null : candidates.get(0);
    }
    ToDoubleFunction<Integer> merit =
        column ->
            (table.timeline(column, options.decimalMark()).isPresent() ? 4 : 0)
                + (table.headed(TIME_HEADINGS).contains(column) ? 2 : 0)
                + (table.rows().get(0).cell(column).matches("[01]") ? 0 : 1);
    return Collections.max(candidates, Comparator.comparingDouble(merit));
  }

  private static int only(
      Table table, List<Integer> candidates, String usualHeadings, String what) {
    List<Integer> named =
        table.headed(usualHeadings).stream().filter(candidates::contains).toList();
    if (candidates.size() == 1 || named.size() == 1) {
      return candidates.size() == 1 ? candidates.get(0) : named.get(0);
    }
    if (candidates.isEmpty()) {
      throw new InputException(
          "%s has no column of %s. Its columns are %s; name one with --column."
              .formatted(table.name(), what, table.titles(table.columns())));
    }
    throw new InputException(
        "%s has several columns that could hold the %s: %s. Name one with --column."
            .formatted(table.name(), what, table.titles(candidates)));
  }

  private static boolean mostly(Table table, int column, Predicate<String> test) {
    List<String> sample =
        table.rows().stream()
            .map(row -> row.cell(column))
            .filter(cell -> !NumberColumn.isMissing(cell))
            .limit(1000)
            .toList();
    return 2 * sample.stream().filter(test).count() >= sample.size();
  }
}
