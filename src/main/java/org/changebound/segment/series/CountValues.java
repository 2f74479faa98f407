package org.changebound.segment.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.base.Setting;
import org.changebound.input.table.AmbiguousInputException;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;
import org.changebound.input.table.ReadOptions;
import org.changebound.input.table.Suggestion;
import org.changebound.input.table.Table;
import org.changebound.segment.series.reading.ColumnRoles;
import org.changebound.text.Text;

/** Turns a column's values into whole counts with their exposure, in the file's own order. */
final class CountValues {
  // A count from a rate and its error bar can be checked against the printed digits up to about
  // this.
  private static final double CHECKABLE_COUNT = 60;
  private static final int FEWEST_CHECKED = 8;

  /** NaN where missing. */
  final double[] counts;

  final double[] exposure;

  /** How the counts were made, as a clause; empty if they are the values themselves. */
  String origin = "";

  final List<String> warnings = new ArrayList<>();

  private final Column column;
  private final ReadOptions options;
  private final double[] values;

  CountValues(Column column, ColumnRoles roles, ReadOptions options) {
    this.column = column;
    this.options = options;
    if (column.is(Field.Role.MERGED)) {
      throw options.fault(
          "%s: column %s has merged cells, whose count belongs to no single row. Unmerge them, and give each row its own count or NA.",
          column.table().name(), column.title());
    }
    Double scale = options.value(Setting.SCALE).map(Double::valueOf).orElse(null);
    Table.Declared declared = column.table().source().declared();
    boolean rates = declared.rates() && column.isHeaded(".*rate.*") && scale == null;
    values = column.numbers(scale == null && !rates && !options.hasAny(Setting.ROUND));
    warnings.addAll(column.warnings());
    exposure =
        roles.exposure == null
            ? DoubleStream.generate(() -> 1).limit(values.length).toArray()
            : roles.exposure.numbers(false).clone();
    counts = Arrays.stream(values).map(value -> scale == null ? value : value * scale).toArray();
    boolean free =
        scale == null
            && !options.hasAny(Setting.EVENTS, Setting.WAITS, Setting.CUMULATIVE)
            && !allWhole(counts, 1e-9);
    double[] exposed =
        roles.exposure == null
            ? counts
            : IntStream.range(0, counts.length)
                .mapToDouble(row -> values[row] * exposure[row])
                .toArray();
    if (roles.exposure != null && (rates || (free && allWhole(exposed, 0.02)))) {
      System.arraycopy(exposed, 0, counts, 0, counts.length);
      origin = "times the exposure";
    }
    if (free
        && !options.hasAny(Setting.ROUND)
        && !allWhole(counts, 0.05)
        && roles.errorBars != null) {
      fromErrorBars(roles.errorBars, roles.exposure != null);
    }
    dropUnwatched(declared.unitSeconds() > 0);
    refuseNegative();
    makeWhole(scale != null || !origin.isEmpty());
  }

  private static boolean allWhole(double[] numbers, double slack) {
    return fractional(numbers, number -> slack).length == 0;
  }

  /** The slack shrinks with values that are all under 1, which would otherwise pass for zeros. */
  private static int[] fractional(double[] numbers, DoubleUnaryOperator slack) {
    double scale =
        Math.min(1, Arrays.stream(numbers).filter(Double::isFinite).map(Math::abs).max().orElse(1));
    return IntStream.range(0, numbers.length)
        .filter(
            row ->
                Math.abs(numbers[row] - Math.rint(numbers[row]))
                    > scale * slack.applyAsDouble(numbers[row]))
        .toArray();
  }

  /** A Poisson rate r with the error bar e comes from (r/e)^2 counts, in an exposure of r/e^2. */
  private void fromErrorBars(Column bars, boolean keepsUnit) {
    double[] errors =
        bars.tryNumbers().map(read -> bars.numbers(false)).orElse(new double[values.length]);
    int[] positive =
        IntStream.range(0, values.length)
            .filter(row -> values[row] > 0 && errors[row] > 0)
            .toArray();
    IntToDoubleFunction implied = row -> values[row] / errors[row] / errors[row];
    if (positive.length < 5 || Arrays.stream(values).anyMatch(value -> value < 0)) {
      return;
    }
    double usual =
        Arrays.stream(positive).mapToDouble(implied).sorted().toArray()[positive.length / 2];
    boolean even =
        Arrays.stream(positive)
            .allMatch(row -> Math.abs(implied.applyAsDouble(row) / usual - 1) < 0.03);
    double[] whole =
        Arrays.stream(positive)
            .mapToDouble(row -> values[row] * implied.applyAsDouble(row))
            .toArray();
    double[] checkable = Arrays.stream(whole).filter(count -> count < CHECKABLE_COUNT).toArray();
    if (!even && !allWhole(checkable.length < FEWEST_CHECKED ? whole : checkable, 0.12)) {
      return;
    }
    for (int row = 0; row < values.length; row++) {
      double own =
          even || !(values[row] > 0 && errors[row] > 0) ? usual : implied.applyAsDouble(row);
      counts[row] = Math.rint(values[row] * own);
      exposure[row] = keepsUnit ? own : own / usual;
    }
    origin =
        "turned into counts by the error bars in %s (a factor of %s)"
            .formatted(bars.title(), Text.rounded(usual, 3));
  }

  private void dropUnwatched(boolean zeroMeansUnwatched) {
    for (int row = 0; row < counts.length; row++) {
      if (exposure[row] == 0 && (counts[row] == 0 || zeroMeansUnwatched)) {
        counts[row] = Double.NaN;
      } else if (!Double.isNaN(counts[row]) && !CountSeries.isExposureFor(1, exposure[row])) {
        throw column
            .table()
            .error(
                row,
                "a count needs an exposure above 0. Correct the exposure, or write NA for the count.");
      }
    }
  }

  private void refuseNegative() {
    int[] negative = IntStream.range(0, counts.length).filter(row -> counts[row] < 0).toArray();
    if (negative.length == 0) {
      return;
    }
    if (!options.has(Setting.NEGATIVE.of("missing"))) {
      throw ambiguity(
          negative[0],
          "the count %s is negative (%s in all). Correct it, or write NA if it marks a missing value."
              .formatted(column.cell(negative[0]), Text.count(negative.length, "row")),
          List.of(
              Suggestion.of("With negative counts as missing", Setting.NEGATIVE.of("missing"))));
    }
    Arrays.stream(negative).forEach(row -> counts[row] = Double.NaN);
    warnings.add(
        "Took the negative count of " + Text.count(negative.length, "row") + " as missing.");
  }

  private void makeWhole(boolean computed) {
    // Rates are printed to a few digits, so counts that are computed from them miss by a little.
    int[] fractional =
        fractional(counts, count -> computed ? Math.min(0.05, 0.01 + 1e-5 * count) : 1e-9);
    if (fractional.length > 0 && !options.hasAny(Setting.ROUND)) {
      throw notWhole(new FractionalValues(column, counts, fractional), computed);
    }
    if (fractional.length > 0) {
      warnings.add(
          options.say(
              "Rounded the count of %s. If the values are rates, the intervals are off; use %s.",
              Text.count(fractional.length, "row"), Setting.SCALE));
    }
    Arrays.setAll(
        counts,
        row -> (double) (Double.isNaN(counts[row]) ? Double.NaN : Math.floor(counts[row] + 0.5)));
  }

  private AmbiguousInputException notWhole(FractionalValues odd, boolean computed) {
    int row = odd.rows()[0];
    if (!computed) {
      String cause = "the count %s is not a whole number%s. For rates, give the bin width with %s.";
      return ambiguity(
          row,
          options.say(cause, column.cell(row), odd.advice(), Setting.SCALE),
          odd.suggestions());
    }
    String made = origin.isEmpty() ? options.say("times %s", Setting.SCALE) : origin;
    String fix =
        origin.isEmpty()
            ? "Check the scale."
            : "The rates may be corrected for background or dead time.";
    String cause =
        "%s %s is %s, not a whole count. %s"
            .formatted(column.cell(row), made, Text.rounded(counts[row], 6), fix);
    return ambiguity(row, cause, odd.rounding());
  }

  private AmbiguousInputException ambiguity(int row, String cause, List<Suggestion> suggestions) {
    return new AmbiguousInputException(column.table().at(row, cause), suggestions);
  }
}
