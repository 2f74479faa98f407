package org.changebound.input.format;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import nom.tam.fits.AsciiTableHDU;
import nom.tam.fits.HeaderCard;
import nom.tam.fits.TableHDU;
import org.changebound.input.table.Cells;
import org.changebound.input.time.Times;
import org.jspecify.annotations.Nullable;

/** One table of a FITS file: its columns as numbers, and its timing keywords. */
record FitsExtension(TableHDU<?> hdu) {
  private static final double UNSIGNED_ZERO = 0x1p63;

  String name() {
    return text("EXTNAME");
  }

  /** In upper case; empty if absent. */
  String text(String key) {
    return written(key).toUpperCase(Locale.ROOT);
  }

  private String written(String key) {
    HeaderCard card = hdu.getHeader().getCard(key);
    return card == null ? "" : requireNonNullElse(card.getValue(), "").strip();
  }

  /** NaN if absent. */
  double number(String key) {
    return hdu.getHeader().getDoubleValue(key, Double.NaN);
  }

  int size() {
    return hdu.getNRows();
  }

  List<String> headings() {
    return IntStream.range(0, hdu.getNCols())
        .mapToObj(column -> written("TTYPE" + (column + 1)))
        .toList();
  }

  IntStream all(String pattern) {
    List<String> headings = headings();
    return IntStream.range(0, headings.size())
        .filter(column -> headings.get(column).matches("(?i)" + pattern));
  }

  OptionalInt find(String pattern) {
    return all(pattern).findFirst();
  }

  String unit(int column) {
    return written("TUNIT" + (column + 1));
  }

  /** A column as it is, with any vector in a cell summed. */
  Cells cells(int column) {
    if (size() > 0 && hdu.getColumn(column) instanceof String[] words) {
      return Cells.ofText(size(), row -> words[row].strip());
    }
    IntFunction<double[]> vectors = vectors(column);
    IntToDoubleFunction sum =
        row ->
            Arrays.stream(vectors.apply(row)).reduce(Double::sum).stream()
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
    return new Cells(size(), row -> Cells.spelled(sum.applyAsDouble(row)), sum);
  }

  /** One number for each row, from those in its cell. */
  double[] numbers(int column, ToDoubleFunction<double[]> joined) {
    IntFunction<double[]> vectors = vectors(column);
    return IntStream.range(0, size())
        .mapToDouble(row -> joined.applyAsDouble(vectors.apply(row)))
        .toArray();
  }

  /** Where a cell has a number for each band, as of a time or an exposure, this is their mean. */
  double[] means(int column) {
    return numbers(
        column,
        cell -> cell.length == 1 ? cell[0] : Arrays.stream(cell).average().orElse(Double.NaN));
  }

  /**
   * Each row's numbers, with TSCAL, TZERO and TNULL applied (FITS 4.0, sections 7.2.2 and 7.3.2).
   */
  IntFunction<double[]> vectors(int column) {
    if (size() == 0) {
      return row -> new double[0];
    }
    double scale = hdu.getHeader().getDoubleValue("TSCAL" + (column + 1), 1);
    double zero = hdu.getHeader().getDoubleValue("TZERO" + (column + 1), 0);
    String blank = written("TNULL" + (column + 1));
    BigDecimal marker = blank.matches("[-+]?\\d{1,20}(\\.\\d*)?") ? new BigDecimal(blank) : null;
    ToDoubleFunction<Number> physical =
        raw -> {
          // Bytes are unsigned, and a float is as exact as its shortest decimal.
          double value =
              raw instanceof Byte small
                  ? Byte.toUnsignedInt(small)
                  : raw instanceof Float ? Double.parseDouble(raw.toString()) : raw.doubleValue();
          if (marker != null
              && (raw instanceof Long whole
                  ? marker.longValue() == whole
                  : marker.doubleValue() == value)) {
            return Double.NaN;
          }
          // Unsigned 64-bit values have the offset 2^63, which a double cannot add exactly.
          return zero == UNSIGNED_ZERO && raw instanceof Long whole && whole < 0 && scale == 1
              ? (double) (whole - Long.MIN_VALUE)
              : zero + scale * value;
        };
    Object cells = hdu.getColumn(column);
    return row -> {
      Object cell =
          hdu instanceof AsciiTableHDU ascii && ascii.isNull(row, column)
              ? null
              : Array.get(cells, row);
      return cell instanceof Number one
          ? new double[] {physical.applyAsDouble(one)}
          : flat(cell, physical).toArray();
    };
  }

  private static DoubleStream flat(@Nullable Object cell, ToDoubleFunction<Number> physical) {
    if (cell != null && cell.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(cell))
          .boxed()
          .flatMapToDouble(i -> flat(Array.get(cell, i), physical));
    }
    return DoubleStream.of(
        cell instanceof Number number ? physical.applyAsDouble(number) : Double.NaN);
  }

  /** The unit of a column of times: its own, or else the header's, or else the second. */
  String timeUnit(int column) {
    return column < 0 || unit(column).isEmpty() ? headerUnit() : unit(column);
  }

  private String headerUnit() {
    return written("TIMEUNIT").isEmpty() ? "s" : written("TIMEUNIT");
  }

  /**
   * A time keyword in the unit of a column, whole or as its integer and fractional parts; NaN if
   * absent.
   */
  double time(String key, String splitKey, int column) {
    double split = number(splitKey + "I") + hdu.getHeader().getDoubleValue(splitKey + "F", 0);
    return (Double.isNaN(split) ? number(key) : split) * ratio(headerUnit(), timeUnit(column));
  }

  /** What must be added to a column of times. */
  double timeZero(int column) {
    double zero = time("TIMEZERO", "TIMEZER", column);
    return Double.isNaN(zero) ? 0 : zero;
  }

  /** How many of the second unit make the first; 1 if either is not known. */
  static double ratio(String from, String to) {
    double ratio = seconds(from) / seconds(to);
    return Double.isNaN(ratio) ? 1 : ratio;
  }

  /**
   * The length of a unit (FITS 4.0, tables 3 to 5), as written or in capitals; NaN if not known.
   */
  static double seconds(String unit) {
    String lower = unit.toLowerCase(Locale.ROOT);
    return switch (unit.equals("Ms") ? unit : lower) {
      case "ns" -> 1e-9;
      case "us" -> 1e-6;
      case "ms", "msec" -> 1e-3;
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "ks", "ksec" -> 1e3;
      case "Ms" -> 1e6;
      case "min", "minute", "minutes" -> 60;
      case "h", "hr", "hour", "hours" -> 3600;
      case "a", "yr" -> 365.25 * Times.DAY;
      default -> lower.matches("d|.*\\b(days?|[a-z]{0,2}jd)\\b.*") ? Times.DAY : Double.NaN;
    };
  }
}
