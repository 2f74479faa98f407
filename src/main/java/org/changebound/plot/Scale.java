package org.changebound.plot;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.text.Text;

/** An axis: its range, its ticks, and where a value falls on it. */
public record Scale(
    String title, double least, double most, boolean logarithmic, List<Tick> ticks) {
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  // From this ratio on, an axis holds at least two of 1, 2, 5, 10 and so on.
  private static final double LEAST_RATIO_FOR_STEPS = 5;

  // From this ratio on, it holds at least two powers of ten, which are ticks enough.
  private static final double LEAST_RATIO_FOR_DECADES = 200;

  public record Tick(double value, String label) {}

  public static Scale linear(String title, double least, double most) {
    return linear(title, least, most, 0, Text::brief);
  }

  /** A linear axis with round ticks at least the given step apart. */
  public static Scale linear(
      String title, double least, double most, double leastStep, DoubleFunction<String> label) {
    double span = most > least ? most - least : Math.max(Math.abs(most), 1);
    double unit = FastMath.pow(10, Math.floor(FastMath.log10(span / 8)));
    DoubleStream steps = DoubleStream.of(1, 2, 5, 10).map(m -> m * unit);
    double round = steps.filter(s -> span / s <= 8).findFirst().orElse(10 * unit);
    double step = Math.max(round, leastStep);
    List<Tick> ticks =
        LongStream.rangeClosed(
                (long) Math.ceil(least / step - 1e-9), (long) Math.floor(most / step + 1e-9))
            .mapToObj(i -> new Tick((double) i * step, label.apply((double) i * step)))
            .toList();
    return new Scale(title, least - span / 50, most + span / 50, false, ticks);
  }

  /** A log axis over whole decades. */
  public static Scale logarithmic(String title, double least, double most) {
    int first = (int) Math.floor(FastMath.log10(least));
    int last = Math.max((int) Math.ceil(FastMath.log10(most)), first + 1);
    int stride = (last - first + 9) / 10;
    List<Tick> ticks =
        IntStream.rangeClosed(first, last)
            .filter(power -> power % stride == 0)
            .mapToObj(power -> new Tick(FastMath.pow(10.0, power), decade(power)))
            .toList();
    return new Scale(title, FastMath.pow(10.0, first), FastMath.pow(10.0, last), true, ticks);
  }

  /** A log axis that some positive values fill, with ticks that are round for their range. */
  public static Scale fitted(String title, double least, double most) {
    double margin = Math.max(FastMath.pow(most / least, 0.04), 1.02);
    double from = least / margin;
    double to = most * margin;
    Stream<Tick> ticks = logarithmic(title, from, to).ticks.stream();
    if (most < LEAST_RATIO_FOR_STEPS * least) {
      ticks = linear(title, from, to).ticks.stream();
    } else if (most < LEAST_RATIO_FOR_DECADES * least) {
      ticks =
          ticks.flatMap(
              decade ->
                  DoubleStream.of(1, 2, 5)
                      .map(step -> step * decade.value)
                      .mapToObj(value -> new Tick(value, Text.brief(value))));
    }
    return new Scale(
        title,
        from,
        to,
        true,
        ticks.filter(tick -> tick.value >= from && tick.value <= to).toList());
  }

  /** Names at 0, 1, 2 and so on; only some of them if there are many. */
  public static Scale categories(String title, List<String> names) {
    int stride = (names.size() + 11) / 12;
    List<Tick> ticks =
        IntStream.iterate(0, i -> i < names.size(), i -> i + stride)
            .mapToObj(i -> new Tick(i, names.get(i)))
            .toList();
    return new Scale(title, -0.5, names.size() - 0.5, false, ticks);
  }

  boolean shows(double value) {
    return !logarithmic || value > 0;
  }

  /** From 0 at the axis's start to 1 at its end. */
  double place(double value) {
    return logarithmic
        ? (FastMath.log(value) - FastMath.log(least)) / (FastMath.log(most) - FastMath.log(least))
        : (value - least) / (most - least);
  }

  /** The same, with values outside held at the edge. */
  double fraction(double value) {
    return Math.max(0, Math.min(1, place(value)));
  }

  private static String decade(int power) {
    if (Math.abs(power) <= 3) {
      return BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString();
    }
    var label = new StringBuilder(power < 0 ? "10⁻" : "10");
    Integer.toString(Math.abs(power))
        .chars()
        .forEach(digit -> label.append(SUPERSCRIPTS.charAt(digit - '0')));
    return label.toString();
  }
}
