package org.changebound.input.format;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.input.table.Cells;
import org.changebound.input.table.Field;
import org.changebound.input.table.Table;
import org.changebound.input.time.Intervals;
import org.changebound.input.time.Spacing;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * The binned table of OGIP/93-003, section 5.2. A RATE is already divided by its bin's exposure,
 * which is the bin's width times FRACEXP; COUNTS are not.
 *
 * @param time the column of times, or -1
 * @param good the good times, if the file has them
 */
record LightCurve(
    FitsExtension data, int time, double[] times, @Nullable Intervals good, List<String> warnings) {
  private static final String NO_VALUE = "(?!.*(err|back|bkg|bg_).*)";
  // The first that a table has holds its values.
  private static final List<String> VALUES =
      List.of(
          "counts?\\d?",
          "(count_?)?rate\\d?",
          NO_VALUE + ".*(counts?|cts|cnts).*",
          NO_VALUE + "(.*_)?rate(_.*)?");
  private static final Pattern PER_TIME =
      Pattern.compile("(?:/ ?([A-Za-z]+)| ([A-Za-z]+)(?:\\*\\*|\\^)?\\(?-1\\)?)$");

  static boolean hasValues(FitsExtension table) {
    return table.find(String.join("|", VALUES) + "|.*flux.*").isPresent();
  }

  /** Sets the values and the exposure among a table's fields, and says what they are. */
  Table.Declared describe(List<Field> fields) {
    int[] values =
        VALUES.stream()
            .map(pattern -> data.all(pattern).toArray())
            .filter(found -> found.length > 0)
            .findFirst()
            .orElse(new int[0]);
    boolean rates = values.length > 0 && data.headings().get(values[0]).matches("(?i).*rate.*");
    BitSet flagged = flagged();
    int[] bands = values.length == 0 ? new int[0] : bands(values[0]);
    for (int column : values) {
      Matcher per = PER_TIME.matcher(data.unit(column));
      double factor =
          rates && per.find()
              ? 1 / FitsExtension.ratio(requireNonNullElse(per.group(1), per.group(2)), "s")
              : 1;
      double[] numbers = data.numbers(column, cell -> factor * ofBands(cell, bands).sum());
      flagged.stream().forEach(row -> numbers[row] = Double.NaN);
      fields.set(column, fields.get(column).with(Cells.ofNumbers(numbers)).as(Field.Role.VALUES));
    }
    OptionalInt own = data.find("exposure");
    if (own.isPresent()) {
      double[] seconds = inSeconds(own.getAsInt(), "s", bands);
      fields.set(own.getAsInt(), fields.get(own.getAsInt()).with(watched(seconds)));
    } else {
      exposure(rates, bands)
          .ifPresent(seconds -> fields.add(new Field("exposure", watched(seconds))));
    }
    return new Table.Declared(false, rates, null, FitsExtension.seconds(data.timeUnit(time)));
  }

  /** None stands for all, and one number for every band. */
  private static DoubleStream ofBands(double[] cell, int[] bands) {
    return bands.length == 0 || cell.length == 1
        ? Arrays.stream(cell)
        : Arrays.stream(bands).filter(i -> i < cell.length).mapToDouble(i -> cell[i]);
  }

  private static Cells watched(double[] seconds) {
    return Cells.ofNumbers(Arrays.stream(seconds).map(each -> each > 0 ? each : 0).toArray());
  }

  private double[] inSeconds(int column, String otherwise, int[] bands) {
    double factor =
        FitsExtension.ratio(data.unit(column).isEmpty() ? otherwise : data.unit(column), "s");
    return means(column, bands, factor);
  }

  private double[] means(int column, int[] bands, double factor) {
    return data.numbers(column, cell -> factor * ofBands(cell, bands).average().orElse(Double.NaN));
  }

  private BitSet flagged() {
    var rows = new BitSet();
    double[] quality =
        data.find("quality").stream().mapToObj(data::means).findAny().orElse(new double[0]);
    IntStream.range(0, quality.length).filter(row -> Math.abs(quality[row]) > 0).forEach(rows::set);
    if (rows.cardinality() == data.size()) {
      warnings.add("QUALITY flags every bin, and was not used.");
      rows.clear();
    } else if (!rows.isEmpty()) {
      warnings.add(
          "QUALITY flags " + Text.count(rows.cardinality(), "bin") + ", taken as missing.");
    }
    return rows;
  }

  /**
   * Which of the bands in a cell are added; none stands for all. A wide band displaces those that
   * it overlaps.
   */
  private int[] bands(int column) {
    IntFunction<double[]> vectors = data.vectors(column);
    int count = vectors.apply(0).length;
    IntToDoubleFunction low = band -> data.number("E_MIN" + (band + 1));
    IntToDoubleFunction high = band -> data.number("E_MAX" + (band + 1));
    List<Integer> kept = new ArrayList<>();
    if (IntStream.range(0, count)
        .allMatch(band -> high.applyAsDouble(band) > low.applyAsDouble(band))) {
      Comparator<Integer> widestFirst =
          Comparator.comparingDouble(band -> low.applyAsDouble(band) - high.applyAsDouble(band));
      for (int band : IntStream.range(0, count).boxed().sorted(widestFirst).toList()) {
        double from = low.applyAsDouble(band);
        double to = high.applyAsDouble(band);
        if (kept.stream()
            .noneMatch(i -> from < high.applyAsDouble(i) && low.applyAsDouble(i) < to)) {
          kept.add(band);
        }
      }
    } else if (count > 2) {
      IntStream.of(0, count - 1).filter(band -> isTotal(vectors, band)).limit(1).forEach(kept::add);
    }
    if (kept.isEmpty() || kept.size() == count) {
      return new int[0];
    }
    String read = Text.listed(kept.stream().sorted().map(band -> band + 1));
    warnings.add(
        "The %s bands of %s overlap, so only these were read, lest a count be added twice: %s."
            .formatted(count, data.headings().get(column), read));
    return kept.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Whether one band is the sum of the others, in every row. */
  private boolean isTotal(IntFunction<double[]> vectors, int band) {
    return data.size() > 5
        && IntStream.range(0, data.size())
            .mapToObj(vectors)
            .noneMatch(
                cell ->
                    band >= cell.length
                        || Math.abs(Arrays.stream(cell).sum() - 2 * cell[band])
                            > 1e-5 * Math.abs(cell[band]));
  }

  /** In seconds. Empty for counts of which the file tells neither the width nor any gap. */
  private Optional<double[]> exposure(boolean rates, int[] bands) {
    String unit = data.timeUnit(time);
    double unitSeconds = FitsExtension.ratio(unit, "s");
    double stated = unitSeconds * data.time("TIMEDEL", "TIMEDEL", time);
    double usual =
        stated > 0 ? stated : unitSeconds * Arrays.stream(Spacing.steps(times)).min().orElse(1);
    OptionalInt widths = data.find("timedel|timed");
    double[] seconds =
        widths.isPresent()
            ? inSeconds(widths.getAsInt(), data.timeUnit(-1), bands)
            : DoubleStream.generate(() -> usual).limit(times.length).toArray();
    OptionalInt fraction = data.find("fracexp");
    double[] shares =
        fraction.isPresent()
            ? means(fraction.getAsInt(), bands, 1)
            : insideGoodTimes(seconds, unitSeconds);
    boolean known =
        rates
            || stated > 0
            || widths.isPresent()
            || fraction.isPresent()
            || Arrays.stream(shares).anyMatch(share -> share < 1);
    return known
        ? Optional.of(
            IntStream.range(0, times.length)
                .mapToDouble(row -> seconds[row] * shares[row])
                .toArray())
        : Optional.empty();
  }

  /**
   * Each bin's share of good time. TIMEPIXR says where in its bin a time lies; the middle by
   * default.
   */
  private double[] insideGoodTimes(double[] seconds, double unitSeconds) {
    double[] shares = new double[times.length];
    double lead = Double.isNaN(data.number("TIMEPIXR")) ? 0.5 : data.number("TIMEPIXR");
    for (int row = 0; good != null && row < shares.length; row++) {
      double width = seconds[row] / unitSeconds;
      double start = times[row] - lead * width;
      double share = (good.elapsed(start + width) - good.elapsed(start)) / width;
      shares[row] = share > 0.999 ? 1 : share > 0.001 ? share : 0;
    }
    if (Arrays.stream(shares).allMatch(share -> share == 0)) {
      if (good != null) {
        warnings.add("The table of good times covers none of the bins, and was not used.");
      }
      Arrays.fill(shares, 1);
    }
    return shares;
  }
}
