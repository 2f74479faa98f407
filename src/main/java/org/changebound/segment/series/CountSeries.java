package org.changebound.segment.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.input.table.LineAccount;
import org.changebound.input.table.Table;
import org.changebound.input.time.Spacing;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Counts over time, as read from a file.
 *
 * @param reading how the file was read, as a sentence
 * @param labelTitle the heading of the labels
 * @param labels gives the label of a row, counted from 0
 * @param measured the factor on each row's rate that a column of background gives, with a mean of 1
 * @param rateUnit what a rate counts for, such as "row" or "minute"
 * @param rowsAreEvents whether each row is one event, or one time's events, and no bin
 * @param scale what the file's values were multiplied by
 * @param warnings what the user should attend to in the reading
 * @param account what became of each line; null if there was no file
 */
public record CountSeries(
    String reading,
    String labelTitle,
    IntFunction<String> labels,
    Observations data,
    Timeline timeline,
    double @Nullable [] measured,
    String rateUnit,
    boolean rowsAreEvents,
    double scale,
    List<String> warnings,
    @Nullable LineAccount account) {
  // Past this, rounding in n ln n would show in the third digit of a probability.
  private static final double MAX_TOTAL_COUNT = 1e12;

  public CountSeries {
    if (data.rows() > Table.MAX_ROWS
        || Arrays.stream(data.counts()).asDoubleStream().sum() > MAX_TOTAL_COUNT) {
      throw new InputException(
          "the series passes the limit of 5,000,000 rows or a total count of 1e12. Check the column, or split the series.");
    }
  }

  /** Bare counts, with the rows numbered from 1. */
  public static CountSeries of(long[] counts) {
    return numbered(counts, DoubleStream.generate(() -> 1).limit(counts.length).toArray(), "row");
  }

  public static CountSeries of(long[] counts, double[] exposure) {
    return numbered(counts, exposure.clone(), "unit of exposure");
  }

  private static CountSeries numbered(long[] counts, double[] exposure, String unit) {
    if (counts.length != exposure.length
        || Arrays.stream(exposure).filter(each -> each > 0).count() < 2) {
      throw new InputException("a series needs at least two counts, and an exposure for each.");
    }
    for (int row = 0; row < counts.length; row++) {
      if (counts[row] < 0 || !isExposureFor(counts[row], exposure[row])) {
        throw new InputException(
            "row %s has the count %s and the exposure %s. A count must be 0 or more, and needs an exposure above 0."
                .formatted(row + 1, counts[row], Text.exact(exposure[row])));
      }
    }
    return new CountSeries(
        Text.count(counts.length, "count") + ".",
        "Row",
        row -> Integer.toString(row + 1),
        new Observations(counts.clone(), exposure),
        Timeline.ofRows(counts.length),
        null,
        unit,
        false,
        1,
        List.of(),
        null);
  }

  static boolean isExposureFor(long count, double exposure) {
    return (exposure > 1e-30 && exposure < 1e30) || (exposure == 0 && count == 0);
  }

  /** The counts, with any measured background as part of their exposure. */
  public Observations overMeasuredBackground() {
    return measured == null ? data : data.times(measured);
  }

  private double[] meanMeasured(int[] firsts, IntUnaryOperator end, Observations merged) {
    double[] exposure = overMeasuredBackground().exposure();
    return IntStream.range(0, firsts.length)
        .mapToDouble(
            i ->
                merged.exposure()[i] > 0
                    ? Arrays.stream(exposure, firsts[i], end.applyAsInt(i)).sum()
                        / merged.exposure()[i]
                    : 1)
        .toArray();
  }

  /** Says which of the file's lines were left out; empty if none was. */
  public Optional<String> leftOut() {
    return Optional.ofNullable(account).flatMap(LineAccount::sentence);
  }

  /** The label of a row, counted from 1. */
  public String label(int row) {
    return labels.apply(row - 1);
  }

  /** The rows from one up to another, counted from 0. */
  public CountSeries part(int from, int to) {
    return new CountSeries(
        reading,
        labelTitle,
        row -> labels.apply(from + row),
        new Observations(
            Arrays.copyOfRange(data.counts(), from, to),
            Arrays.copyOfRange(data.exposure(), from, to)),
        timeline.part(from, to),
        measured == null ? null : Arrays.copyOfRange(measured, from, to),
        rateUnit,
        rowsAreEvents,
        scale,
        warnings,
        account);
  }

  /** Adds each run of rows that share a bin into one, under the first one's label. */
  CountSeries merged(@Nullable IntToLongFunction bin) {
    if (bin == null) {
      return this;
    }
    int[] firsts = Spacing.runStarts(data.rows(), row -> (double) bin.applyAsLong(row)).toArray();
    IntUnaryOperator end = i -> i + 1 < firsts.length ? firsts[i + 1] : data.rows();
    var merged = new Observations(new long[firsts.length], new double[firsts.length]);
    for (int i = 0; i < firsts.length; i++) {
      merged.counts()[i] = Arrays.stream(data.counts(), firsts[i], end.applyAsInt(i)).sum();
      merged.exposure()[i] = Arrays.stream(data.exposure(), firsts[i], end.applyAsInt(i)).sum();
    }
    return new CountSeries(
        reading,
        labelTitle,
        row -> labels.apply(firsts[row]),
        merged,
        timeline.merged(firsts),
        measured == null ? null : meanMeasured(firsts, end, merged),
        rateUnit,
        false,
        scale,
        warnings,
        account);
  }
}
