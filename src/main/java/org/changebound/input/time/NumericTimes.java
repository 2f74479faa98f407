package org.changebound.input.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.changebound.base.InputException;
import org.changebound.input.table.Column;
import org.changebound.input.table.Field;

/** Reads numbers as times: packed dates such as 2024013113, Unix times, or a scale of their own. */
public final class NumericTimes {
  // Unix times from 2000 to 2065. Smaller numbers are as likely to be an instrument's own clock.
  private static final double FIRST_UNIX = 9.4e8;
  private static final double LAST_UNIX = 3e9;
  private static final List<String> UNIX_UNITS =
      List.of(
          "s|secs?|seconds?", "ms|msec|millis\\w*", "[uµμ]s|usec|micros\\w*", "ns|nsec|nanos\\w*");
  private static final String OWN_CLOCK = "met|ticks?|samples?|frames?|cycles?|elapsed|uptime|ps";
  // A reading as packed times must leave this many times fewer gaps than one as plain numbers.
  // Minutes that wrap at 60, and not at 100, give a factor of 1.67.
  private static final double CLEARLY_FEWER_GAPS = 1.3;
  // The most span for the usual step. Random events have 1.44: their mean wait over the median.
  private static final double MOST_GAPS = 1.8;
  private static final int FEWEST_TO_TELL = 12;

  /**
   * A way to pack a time into digits.
   *
   * @param start what the digits start with, if that is proof enough; else the gaps must show it
   */
  private record Packing(String format, int digits, String start) {}

  private static final List<Packing> PACKINGS =
      List.of(
          new Packing("%Y%m", 6, "18|19|20|21"),
          new Packing("%G%V", 6, "18|19|20|21"),
          new Packing("%Y%m%d", 8, "18|19|20|21"),
          new Packing("%Y%m%d%H", 10, "19|20"),
          new Packing("%Y%m%d%H%M", 12, "18|19|20|21"),
          new Packing("%Y%m%d%H%M%S", 14, "18|19|20|21"),
          new Packing("%Y%m%d%H%M%S%f", 17, "19|20"),
          new Packing("%Y%j", 7, ""),
          new Packing("%y%m%d", 6, ""),
          new Packing("%y%m%d%H", 8, ""),
          new Packing("%y%m%d%H%M", 10, ""),
          new Packing("%y%m%d%H%M%S", 12, ""),
          new Packing("%d%m%Y", 8, ""),
          new Packing("%m%d%Y", 8, ""),
          new Packing("%m%d", 4, ""),
          new Packing("%H%M", 4, ""),
          new Packing("%H%M%S", 6, ""));

  private NumericTimes() {}

  /** Reads the numbers in the way that implies the fewest skipped periods. */
  public static Times read(Column column) {
    double[] values = column.numbers(false);
    if (column.is(Field.Role.CLOCK)) {
      return Times.plain(values);
    }
    Times best = unix(column, values);
    boolean packed = false;
    List<String> sample = column.sample();
    for (Packing packing : PACKINGS) {
      boolean proven = !packing.start.isEmpty();
      if (proven
          ? packed || (packing.format.equals("%Y%m") && column.isHeaded(".*(week|wk).*"))
          : sample.size() < FEWEST_TO_TELL) {
        continue;
      }
      Times rival = unpacked(column, sample, packing).orElse(null);
      if (rival != null && (proven || closesGaps(rival, best))) {
        best = rival;
        packed = true;
      }
    }
    return best;
  }

  private static boolean closesGaps(Times rival, Times best) {
    double gaps = Spacing.gaps(rival.positions());
    return gaps < MOST_GAPS
        && CLEARLY_FEWER_GAPS * Math.max(1, gaps) < Spacing.gaps(best.positions());
  }

  private static Optional<Times> unpacked(Column column, List<String> sample, Packing packing) {
    // A number has lost its leading zeros.
    int least =
        packing.format.startsWith("%H")
            ? 1
            : packing.digits - (packing.format.matches("%[YG].*") ? 0 : 1);
    Pattern form =
        Pattern.compile("(?=" + packing.start + ")\\d{" + least + "," + packing.digits + "}");
    if (!sample.stream().allMatch(form.asMatchPredicate())) {
      return Optional.empty();
    }
    TimeFormat format = TimeFormat.of(packing.format, column.table().options());
    try {
      UnaryOperator<String> padded =
          cell -> "0".repeat(Math.max(0, packing.digits - cell.length())) + cell;
      return Optional.of(
          TimeReader.read(column, row -> format.parse(padded.apply(column.cell(row)))));
    } catch (InputException otherNumbers) {
      return Optional.empty();
    }
  }

  /** A heading that names the unit allows no other. */
  private static Times unix(Column column, double[] values) {
    var range = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    boolean namesUnit = column.hasWord(String.join("|", UNIX_UNITS) + "|" + OWN_CLOCK);
    double scale = 1;
    for (String unit : UNIX_UNITS) {
      if (range.getMin() >= FIRST_UNIX * scale
          && range.getMax() <= LAST_UNIX * scale
          && (!namesUnit || column.hasWord(unit + "|unix|epoch"))) {
        double second = scale;
        double[] seconds = Arrays.stream(values).map(value -> value / second).toArray();
        return new Times(
            seconds, Times.Spelling.UNIX, scale, Offsets.fixed(Double.NaN), null, List.of());
      }
      scale *= 1000;
    }
    return Times.plain(values);
  }
}
