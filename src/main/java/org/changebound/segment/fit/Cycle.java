package org.changebound.segment.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A pattern that repeats.
 *
 * @param name such as "daily" or "7-row"
 * @param rows in one period; NaN for events, which have no even rows
 * @param factors on the rate in equal parts of the period, with a mean of 1; NaN for a part that
 *     was never seen. They start at midnight, on Monday, on 1 January, or at the first row.
 * @param evolves whether its shape changes over the series; the factors are then one fit to all of
 *     it
 */
public record Cycle(String name, double rows, double[] factors, boolean evolves) {
  static Cycle withMeanOne(String name, double rows, double[] factors, boolean evolves) {
    double mean = Arrays.stream(factors).filter(Double::isFinite).average().orElse(1);
    return new Cycle(
        name, rows, Arrays.stream(factors).map(factor -> factor / mean).toArray(), evolves);
  }

  /**
   * Only the product of a day and a week is fitted. This gives the shorter cycle all that the
   * repeats within the longer one have in common, where they have the same parts.
   */
  static List<Cycle> apart(Cycle shorter, Cycle longer) {
    int repeats = (int) Math.round(longer.rows / shorter.rows);
    if (repeats < 2
        || Math.abs(repeats * shorter.rows / longer.rows - 1) > 1e-9
        || longer.factors.length % repeats != 0) {
      return List.of(shorter, longer);
    }
    int parts = longer.factors.length / repeats;
    double[] common = new double[parts];
    Arrays.setAll(
        common,
        part ->
            IntStream.range(0, repeats)
                .mapToDouble(i -> longer.factors[i * parts + part])
                .filter(Double::isFinite)
                .average()
                .orElse(1));
    double[] inner = new double[Math.max(parts, shorter.factors.length)];
    Arrays.setAll(
        inner,
        part ->
            shorter.factors[part * shorter.factors.length / inner.length]
                * common[part * parts / inner.length]);
    double[] outer = new double[longer.factors.length];
    Arrays.setAll(outer, part -> longer.factors[part] / common[part % parts]);
    return List.of(
        withMeanOne(shorter.name, shorter.rows, inner, shorter.evolves),
        withMeanOne(longer.name, longer.rows, outer, longer.evolves));
  }

  /** Such as "a weekly cycle (0.52 to 1.2)". */
  public String description() {
    var range = Arrays.stream(factors).filter(Double::isFinite).summaryStatistics();
    String span = String.format(Locale.ROOT, "%.2f to %.2f", range.getMin(), range.getMax());
    return evolves
        ? "a %s cycle of changing shape (overall %s)".formatted(name, span)
        : "a %s cycle (%s)".formatted(name, span);
  }
}
