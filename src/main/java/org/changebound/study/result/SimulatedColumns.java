package org.changebound.study.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.changebound.input.table.Column;
import org.changebound.input.table.Table;
import org.changebound.study.trial.scenario.Trial;
import org.changebound.text.Text;

/**
 * The columns of a table of estimates that still hold what {@code simulate} or {@code answers}
 * wrote.
 */
final class SimulatedColumns {
  private static final String PARAMETER = "(t|lambda)[1-9]\\d{0,5}";
  private static final String DESCRIPTIONS =
      "point|trial|scenario|length|tau|beta|alpha\\d+|weight|seed|method|options|true rates";
  // A spreadsheet may have rounded a rate.
  private static final double RATE_TOLERANCE = 0.01;

  private record Numbered(Column column, int index) {}

  private final List<Numbered> counts = new ArrayList<>();
  private final List<Numbered> changes = new ArrayList<>();
  private final List<Numbered> rates = new ArrayList<>();
  private final List<Column> changeLists = new ArrayList<>();
  private final List<Column> failures = new ArrayList<>();
  private final List<Column> unknown = new ArrayList<>();

  SimulatedColumns(Table table, List<Column> estimates) {
    Set<Column> taken = new HashSet<>(estimates);
    for (Column column : table.columns()) {
      if (taken.contains(column) || column.isHeaded(DESCRIPTIONS)) {
        continue;
      }
      if (column.isHeaded("x[1-9]\\d{0,6}")) {
        counts.add(new Numbered(column, EstimateColumns.ordinal(column) - 1));
      } else if (column.isHeaded("(true )?" + PARAMETER + "( true)?")) {
        (column.hasWord("t\\d+") ? changes : rates)
            .add(new Numbered(column, EstimateColumns.ordinal(column) - 1));
      } else if (column.isHeaded("true changes")) {
        changeLists.add(column);
      } else if (column.isHeaded("failed")) {
        failures.add(column);
      } else if (!column.heading().isBlank()) {
        // One without a heading holds the row names that R and pandas write.
        unknown.add(column);
      }
    }
  }

  /** Whether it has the columns that simulate writes for a model. */
  static boolean hasAPrior(Table table) {
    return table.headed("alpha1|beta|weight").size() == 3;
  }

  boolean hasCounts() {
    return !counts.isEmpty();
  }

  boolean saysFailed(int row) {
    return failures.stream()
        .anyMatch(
            column ->
                !column.isMissing(row) && !column.cell(row).strip().matches("(?i)0|false|no"));
  }

  /** Those that are neither estimates nor ours. */
  List<Column> unknown() {
    return unknown;
  }

  /** The first way in which a row is not of this trial, as a clause. */
  Optional<String> differenceFrom(Trial trial, int row) {
    int[] series = trial.counts();
    double[] truth = trial.truth();
    int count = trial.changes();
    double[] places = Arrays.copyOfRange(truth, count + 1, truth.length);
    return mismatch(counts, row, i -> i < series.length ? series[i] : Double.NaN, 0)
        .or(() -> mismatch(changes, row, i -> i < count ? places[i] : Double.NaN, 0))
        .or(() -> mismatch(rates, row, i -> i <= count ? truth[i] : Double.NaN, RATE_TOLERANCE))
        .or(
            () ->
                changeLists.stream()
                    .filter(column -> !Arrays.equals(EstimateColumns.list(column, row), places))
                    .findFirst()
                    .map(column -> "its " + column.title() + " are not the study's"));
  }

  private static Optional<String> mismatch(
      List<Numbered> columns, int row, IntToDoubleFunction drawn, double tolerance) {
    for (Numbered each : columns) {
      double wanted = drawn.applyAsDouble(each.index);
      String cell = each.column.cell(row).strip();
      // Most cells are as they were written, and a table of counts is too large to parse whole.
      if (cell.equals(Double.isNaN(wanted) ? "" : Text.exact(wanted))) {
        continue;
      }
      double found = each.column.numbers(false)[row];
      if (Double.isNaN(wanted)
          ? !Double.isNaN(found)
          : !(Math.abs(found - wanted) <= tolerance * Math.max(1, wanted))) {
        return Optional.of(
            "its %s is %s, where the study has %s"
                .formatted(
                    each.column.title(),
                    cell.isEmpty() ? "empty" : Text.clipped(cell),
                    Double.isNaN(wanted) ? "none" : Text.brief(wanted)));
      }
    }
    return Optional.empty();
  }
}
