package org.changebound.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.changebound.base.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A column of labels as positions on a line, on which a skipped period shows as a gap.
 *
 * @param name gives the label of a position that the file skips
 */
public record Timeline(double[] positions, DoubleFunction<String> name) {
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)\\d+([-/.:]\\d+)+([ T].*|Z)?|\\d{1,2}[ -][a-z]{3,9}[ -]\\d{2,4}.*|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ -]\\d[\\d, :]*");
  private static final Pattern COMPACT_DATE =
      Pattern.compile("(1[89]|2[01])\\d\\d[01]\\d([0-3]\\d)?");
  // Labels rounded for printing stray a little from their grid.
  private static final double JITTER = 0.15;

  public static boolean looksLikeTime(String cell) {
    return cell.length() < 60 && TIME.matcher(cell).matches();
  }

  /** Whether the values only rise, or only fall. */
  static boolean isOrdered(double[] values) {
    return IntStream.range(1, values.length)
        .allMatch(i -> (values[i] - values[i - 1]) * (values[1] - values[0]) > 0);
  }

  /** Empty unless the column is in strict order. */
  static Optional<Timeline> of(Table table, int column, @Nullable Character decimalMark) {
    List<String> cells = table.cells(column);
    boolean numeric = cells.stream().allMatch(NumberColumn::looksNumeric);
    if (!numeric || cells.stream().allMatch(COMPACT_DATE.asMatchPredicate())) {
      // Of day/month and month/day, the right reading leaves the fewest gaps.
      Optional<Timeline> dates =
          Dates.readings(cells).stream()
              .filter(Timeline::isOrdered)
              .map(Timeline::ofDates)
              .min(Comparator.comparingDouble(Timeline::span));
      if (dates.isPresent() || !numeric) {
        return dates;
      }
    }
    double[] values;
    try {
      values = new NumberColumn(table, column, decimalMark, false).values();
    } catch (InputException unclearSpelling) {
      // As labels, 1,851 or 0,125 are in the same order whichever the mark means.
      values =
          cells.stream()
              .mapToDouble(cell -> Double.parseDouble("0" + cell.replaceAll("\\D", "")))
              .toArray();
    }
    return Optional.of(values)
        .filter(Timeline::isOrdered)
        .map(ordered -> new Timeline(ordered, Timeline::number));
  }

  /** Months and years differ in length, so labels on one day of each month count in months. */
  private static Timeline ofDates(double[] seconds) {
    LocalDateTime first = Dates.at(seconds[0]);
    double[] months = new double[seconds.length];
    boolean sameDay = true;
    boolean lastDay = true;
    for (int i = 0; i < seconds.length && (sameDay || lastDay); i++) {
      LocalDate date = Dates.at(seconds[i]).toLocalDate();
      sameDay &= date.getDayOfMonth() == first.getDayOfMonth();
      lastDay &= date.getDayOfMonth() == date.lengthOfMonth();
      months[i] = date.getYear() * 12 + date.getMonthValue() - 1;
    }
    if ((sameDay || lastDay) && isOrdered(months)) {
      return new Timeline(
          months, month -> YearMonth.of(0, 1).plusMonths(Math.round(month)).toString());
    }
    double step = Math.abs(seconds[Math.min(1, seconds.length - 1)] - seconds[0]);
    return new Timeline(seconds, at -> Dates.format(at, step));
  }

  public static String number(double value) {
    return new BigDecimal(value).round(new MathContext(13)).stripTrailingZeros().toPlainString();
  }

  /** The distance between most neighbours. */
  private double step() {
    double[] steps =
        IntStream.range(1, positions.length)
            .mapToDouble(i -> Math.abs(positions[i] - positions[i - 1]))
            .sorted()
            .toArray();
    return steps.length == 0 ? 1 : steps[(steps.length - 1) / 2];
  }

  private double span() {
    return Math.abs(positions[positions.length - 1] - positions[0]) / step();
  }

  /** For each row, how many periods are skipped before it; empty if the spacing is uneven. */
  public Optional<long[]> skipped() {
    double step = step();
    long[] skipped = new long[positions.length];
    for (int i = 1; i < positions.length; i++) {
      double periods = Math.abs(positions[i] - positions[i - 1]) / step;
      skipped[i] = Math.round(periods) - 1;
      if (skipped[i] < 0 || Math.abs(periods - Math.rint(periods)) > JITTER) {
        return Optional.empty();
      }
    }
    return Optional.of(skipped);
  }
}
