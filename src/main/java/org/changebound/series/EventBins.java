package org.changebound.series;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.table.Dates;
import org.changebound.table.NumberColumn;
import org.changebound.table.Table;
import org.changebound.table.Timeline;

/** Counts a list of event times into equal bins, each labelled by its start. */
final class EventBins {
  private static final Pattern WIDTH =
      Pattern.compile("(\\d*\\.?\\d+(?:[eE][-+]?\\d{1,2})?) ?(s|m|min|h|d|w)?");
  private static final Map<String, Integer> SECONDS =
      Map.of("s", 1, "m", 60, "min", 60, "h", 3600, "d", Dates.DAY, "w", 7 * Dates.DAY);
  private static final double[] CLOCK_WIDTHS = {
    1, 10, 60, 600, 3600, 21_600, Dates.DAY, 7 * Dates.DAY, 30 * Dates.DAY, 365.2425 * Dates.DAY
  };
  private static final int MOST_AUTOMATIC_BINS = 200;

  private EventBins() {}

  static CountSeries of(Table table, int column, ReadOptions options, List<String> notes) {
    List<String> cells =
        table.cells(column).stream().filter(cell -> !NumberColumn.isMissing(cell)).toList();
    if (cells.size() < table.rows().size()) {
      notes.add(
          "Left out "
              + Text.count((long) table.rows().size() - cells.size(), "event")
              + " without a time.");
    }
    boolean calendar = !cells.isEmpty() && !NumberColumn.looksNumeric(cells.get(0));
    double[] read =
        calendar
            ? dates(table, cells)
            : new NumberColumn(table, column, options.decimalMark(), false).values();
    double[] times = Arrays.stream(read).filter(Double::isFinite).sorted().toArray();
    if (times.length < 2 || times[0] == times[times.length - 1]) {
      throw new InputException(table.name() + " needs at least two events at different times.");
    }
    double span = times[times.length - 1] - times[0];
    double width =
        options.bin() == null ? automaticWidth(span, calendar) : width(options.bin(), calendar);
    String widthText = calendar ? Text.exact(width) + "s" : Timeline.number(width);
    if (options.bin() == null) {
      notes.add(
          "The events were counted in bins of " + widthText + ". Choose another width with --bin.");
    }
    double firstBin = binOf(times[0], width);
    double bins = binOf(times[times.length - 1], width) - firstBin + 1;
    if (!(bins <= CountSeries.MAX_ROWS)) {
      throw new InputException(
          "--bin " + widthText + " makes more than the limit of 5,000,000 bins. Use wider bins.");
    }

    long[] counts = new long[(int) bins];
    Arrays.stream(times).forEach(time -> counts[(int) (binOf(time, width) - firstBin)]++);
    List<String> labels =
        IntStream.range(0, counts.length)
            .mapToDouble(bin -> (firstBin + bin) * width)
            .mapToObj(start -> calendar ? Dates.format(start, width) : Timeline.number(start))
            .toList();
    String source = Text.count(times.length, "event") + " in bins of " + widthText;
    return new CountSeries(
        source,
        "Start of bin",
        labels,
        new Observations(counts, exposure(times, width, firstBin, counts.length)),
        notes);
  }

  /** The allowance keeps an event at 0.3 in the bin that starts at 3 times 0.1. */
  private static double binOf(double time, double width) {
    return Math.floor(time / width + 4 * Math.ulp(time / width));
  }

  /**
   * The record's true ends are unknown, and a bin that was watched only in part would look like a
   * drop in rate. So it is taken to run three local gaps past its outermost events, at most.
   */
  private static double[] exposure(double[] times, double width, double firstBin, int bins) {
    int last = times.length - 1;
    int near = Math.min(last, Math.max(20, times.length / bins / 4));
    double start = times[0] - 3 * (times[near] - times[0]) / near;
    double end = times[last] + 3 * (times[last] - times[last - near]) / near;
    double[] exposure = new double[bins];
    Arrays.fill(exposure, 1);
    // Times that tie were rounded to the bin or coarser, and then it was watched whole.
    if (times[0] < times[1] || times[last - 1] < times[last]) {
      exposure[0] = Math.min(1, firstBin + 1 - start / width);
      exposure[bins - 1] = Math.max(1e-3, Math.min(1, end / width - (firstBin + bins - 1)));
    }
    return exposure;
  }

  private static double[] dates(Table table, List<String> cells) {
    List<double[]> readings = Dates.readings(cells);
    List<double[]> sorted =
        readings.stream()
            .filter(
                times -> IntStream.range(1, times.length).allMatch(i -> times[i] >= times[i - 1]))
            .toList();
    if (readings.size() == 1
        || sorted.size() == 1
        || (!readings.isEmpty()
            && readings.stream().allMatch(times -> Arrays.equals(times, readings.get(0))))) {
      return sorted.isEmpty() ? readings.get(0) : sorted.get(0);
    }
    throw new InputException(
        "%s: the times, such as '%s', %s. Write them all as 2024-01-31 or 2024-01-31T13:45:00."
            .formatted(
                table.name(),
                cells.get(0),
                readings.isEmpty()
                    ? "do not share one known spelling"
                    : "can be read as day/month or as month/day"));
  }

  private static double automaticWidth(double span, boolean calendar) {
    double least = span / MOST_AUTOMATIC_BINS;
    double unit = FastMath.pow(10, Math.floor(FastMath.log10(least)));
    DoubleStream round =
        calendar
            ? Arrays.stream(CLOCK_WIDTHS)
            : DoubleStream.of(1, 2, 5, 10).map(m -> Double.parseDouble(Timeline.number(m * unit)));
    return round
        .filter(width -> width >= least)
        .findFirst()
        .orElse(CLOCK_WIDTHS[CLOCK_WIDTHS.length - 1]);
  }

  private static double width(String text, boolean calendar) {
    Matcher parts = WIDTH.matcher(text);
    if (!parts.matches()
        || (parts.group(2) != null) != calendar
        || !(Double.parseDouble(parts.group(1)) > 0)) {
      throw new InputException(
          "--bin must be "
              + (calendar
                  ? "a time such as 30s, 15m, 1h, 1d or 1w"
                  : "a width above 0, in the file's own unit")
              + ", but is '"
              + text
              + "'.");
    }
    return Double.parseDouble(parts.group(1))
        * (calendar ? requireNonNull(SECONDS.get(parts.group(2))) : 1);
  }
}
