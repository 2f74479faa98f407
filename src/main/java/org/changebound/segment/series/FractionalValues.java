package org.changebound.segment.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.changebound.base.Setting;
import org.changebound.input.table.Column;
import org.changebound.input.table.Suggestion;
import org.changebound.input.time.Spacing;
import org.changebound.text.Text;

/** Values of which some rows are not whole, and the ways to make sensible counts of them. */
record FractionalValues(Column column, double[] values, int[] rows) {
  // Fewer are slips among counts.
  private static final int FEWEST_TO_JUDGE = 8;

  /** Only if few values would become 0, and neighbours differ by far more than they would move. */
  List<Suggestion> rounding() {
    double[] own = Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    double[] moved = Arrays.stream(own).map(value -> Math.abs(value - Math.rint(value))).toArray();
    double[] apart = Spacing.differences(own).map(Math::abs).toArray();
    boolean survive =
        own.length < FEWEST_TO_JUDGE
            || (StatUtils.percentile(own, 20) >= 0.5
                && StatUtils.percentile(apart, 75) > 5 * StatUtils.percentile(moved, 50));
    return survive && !areDwarfed()
        ? List.of(Suggestion.of("Rounded", Setting.ROUND.on()))
        : List.of();
  }

  List<Suggestion> suggestions() {
    List<Suggestion> all = new ArrayList<>();
    if (mayBeThousands()) {
      all.add(Suggestion.of("With points that mark thousands", Setting.DECIMAL.of("comma")));
    }
    commonUnit()
        .ifPresent(
            unit ->
                all.add(
                    Suggestion.of(
                        "As multiples of " + Text.rounded(unit, 3),
                        Setting.SCALE.of(Text.brief(1 / unit)),
                        Setting.ROUND.on())));
    all.addAll(rounding());
    if (column.table().columns().size() == 1) {
      all.add(Suggestion.of("As event times", Setting.EVENTS.on(), Setting.COLUMN.of(1)));
      all.add(Suggestion.of("As waiting times", Setting.WAITS.on()));
    }
    return all;
  }

  /** What goes on from "is not a whole number". */
  String advice() {
    if (mayBeThousands()) {
      return ". If it stands for " + Math.round(1000 * values[rows[0]]) + ", write it so";
    }
    return rounding().isEmpty()
        ? ", and rounding would destroy the values: they are no counts"
        : "";
  }

  private boolean mayBeThousands() {
    return areDwarfed() || (rows.length >= FEWEST_TO_JUDGE && haveThousands());
  }

  /** As 1.976 is beside 726. */
  private boolean areDwarfed() {
    double dwarfing =
        Math.max(100, 10 * Arrays.stream(rows).mapToDouble(row -> values[row]).min().orElseThrow());
    return haveThousands()
        && Arrays.stream(values).anyMatch(value -> value > dwarfing && value % 1 == 0);
  }

  /** A program may have dropped a last 0 from some. */
  private boolean haveThousands() {
    return written("[1-9]\\d{0,2}\\.\\d{1,3}") == rows.length
        && 2 * written(".*\\.\\d{3}") > rows.length;
  }

  private long written(String form) {
    return Arrays.stream(rows).filter(row -> column.cell(row).matches(form)).count();
  }

  /** The value of one count, if all values are close to multiples of one number. */
  private OptionalDouble commonUnit() {
    double[] levels =
        DoubleStream.concat(
                DoubleStream.of(0), Arrays.stream(values).filter(Double::isFinite).limit(10_000))
            .sorted()
            .distinct()
            .toArray();
    double unit = Spacing.differences(levels).min().orElse(Double.NaN);
    // Each larger value, as a multiple of the unit, makes the estimate of the unit more precise.
    for (int i = 1; i < levels.length; i++) {
      double multiple = levels[i] / unit;
      if (Math.abs(multiple - Math.rint(multiple)) > 0.2 || multiple > 1e4) {
        return OptionalDouble.empty();
      }
      unit = levels[i] / Math.rint(multiple);
    }
    return levels.length > 6 && levels[levels.length - 1] / unit < 5 * levels.length
        ? OptionalDouble.of(unit)
        : OptionalDouble.empty();
  }
}
