package org.changebound.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.changebound.base.Text;
import org.changebound.table.NumberColumn;
import org.changebound.table.Table;
import org.changebound.table.Timeline;
import org.jspecify.annotations.Nullable;

/** Reads a file of counts or event times into a {@link CountSeries}. */
public final class SeriesReader {
  public static final int MAX_MEBIBYTES = 256;
  // Past this, rounding in n ln n would show in the third digit of a probability.
  private static final double MAX_TOTAL_COUNT = 1e12;

  private final Table table;
  private final ReadOptions options;
  private final ColumnRoles roles;
  private final List<String> notes;
  private @Nullable NumberColumn counts;
  private double @Nullable [] values;

  private SeriesReader(Table table, ReadOptions options) {
    this.table = table;
    this.options = options;
    roles = ColumnRoles.of(table, options);
    notes = new ArrayList<>(table.notes());
  }

  public static CountSeries read(String text, String name, ReadOptions options) {
    CountSeries series = new SeriesReader(Table.read(text, name, true), options).read();
    if (Arrays.stream(series.data().exposure()).filter(exposure -> exposure > 0).count() < 2) {
      throw new InputException(
          name + " has fewer than two rows with a count, so no change can be sought in it.");
    }
    return series;
  }

  private CountSeries read() {
    if (options.events() || looksLikeEvents()) {
      if (!options.events()) {
        notes.add(
            "The values are dates, or rising fractional numbers, so they were read as event times. If they are rates, use --scale.");
      }
      return EventBins.of(table, roles.values(), options, notes);
    }
    Observations data = observations();
    Integer labels = roles.labels();
    CountSeries series = labels == null ? numbered(data) : labelled(labels, data);
    String bin = options.bin();
    if (bin != null && !bin.matches("[1-9]\\d{0,6}")) {
      throw new InputException(
          "--bin must be a whole number of rows for a file of counts, but is '"
              + bin
              + "'. For event times, add --events.");
    }
    return bin == null ? series : series.merged(Integer.parseInt(bin));
  }

  private CountSeries numbered(Observations data) {
    List<String> numbers =
        IntStream.rangeClosed(1, data.rows()).mapToObj(Integer::toString).toList();
    return new CountSeries(source(), "Row", numbers, data, notes);
  }

  private CountSeries labelled(int column, Observations data) {
    String title = table.heading(column).isEmpty() ? "Label" : table.heading(column);
    var series = new CountSeries(source(), title, table.cells(column), data, notes);
    return SkippedPeriods.fill(
        series, table.timeline(column, options.decimalMark()), table, roles.exposure() != null);
  }

  private boolean looksLikeEvents() {
    if (options.scale() != null || table.rows().size() < 10) {
      return false;
    }
    List<String> cells = table.cells(roles.values());
    boolean alone = roles.labels() == null && roles.exposure() == null;
    if (!cells.stream().allMatch(NumberColumn::looksNumeric)) {
      return alone && cells.stream().allMatch(Timeline::looksLikeTime);
    }
    double[] values = values();
    boolean rising = IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
    if (rising && Arrays.stream(values).distinct().count() * 2 > values.length) {
      if (alone
          && Arrays.stream(values).filter(value -> value != Math.rint(value)).count() * 2
              > values.length) {
        return true;
      }
      notes.add(
          "The values never fall. They were read as counts. If they are event times, add --events; if they are running totals, take differences first.");
    }
    return false;
  }

  private NumberColumn counts() {
    if (counts == null) {
      counts =
          new NumberColumn(table, roles.values(), options.decimalMark(), options.scale() == null);
    }
    return counts;
  }

  private double[] values() {
    if (values == null) {
      values = counts().values();
    }
    return values;
  }

  private String source() {
    Integer exposure = roles.exposure();
    return (table.width() == 1 && table.header().isEmpty()
            ? "counts"
            : "counts in column " + table.title(roles.values()))
        + (exposure == null ? "" : ", exposure in column " + table.title(exposure));
  }

  private Observations observations() {
    notes.addAll(counts().notes());
    Integer exposureColumn = roles.exposure();
    int rows = table.rows().size();
    double[] exposure =
        exposureColumn == null
            ? DoubleStream.generate(() -> 1).limit(rows).toArray()
            : new NumberColumn(table, exposureColumn, options.decimalMark(), false).values();
    long[] counts = new long[rows];
    double total = 0;
    for (int row = 0; row < rows; row++) {
      double value = values()[row];
      if (Double.isNaN(value)) {
        exposure[row] = 0;
        continue;
      }
      counts[row] = count(row, value);
      if (!((exposure[row] > 1e-30 && exposure[row] < 1e30)
          || (exposure[row] == 0 && counts[row] == 0))) {
        throw table.error(
            row,
            "a count needs an exposure above 0. Correct the exposure, or write NA for the count.");
      }
      total += (double) counts[row];
      if (total > MAX_TOTAL_COUNT || row >= CountSeries.MAX_ROWS) {
        throw table.error(
            row,
            "the file passes the limit of 5,000,000 rows or a total count of 1e12 here. Check the column, or split the series.");
      }
    }
    return new Observations(counts, exposure);
  }

  private long count(int row, double value) {
    String cell = table.rows().get(row).cell(roles.values());
    Double scale = options.scale();
    double count = scale == null ? value : value * scale;
    if (count < 0) {
      throw table.error(
          row,
          "the count "
              + cell
              + " is negative. Correct it, or write NA if it marks a missing value.");
    }
    // Rates are printed to a few digits, so scaled ones miss their counts by a little.
    double slack = scale == null ? 1e-9 : Math.min(0.05, 0.01 + 1e-5 * count);
    if (Math.abs(count - Math.rint(count)) > slack) {
      throw table.error(
          row,
          scale == null
              ? "the count "
                  + cell
                  + " is not a whole number. For rates, give the bin width with --scale; for event times, add --events."
              : cell
                  + " times --scale is "
                  + Text.rounded(count, 6)
                  + ", not a whole count. Check the scale.");
    }
    return Math.round(count);
  }
}
