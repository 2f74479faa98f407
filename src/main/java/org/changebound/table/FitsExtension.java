package org.changebound.table;

import java.lang.reflect.Array;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Header;
import nom.tam.fits.TableHDU;
import org.jspecify.annotations.Nullable;

/** One table of a FITS file: its columns as numbers, and its timing keywords. */
record FitsExtension(TableHDU<?> hdu) {
  String name() {
    return text("EXTNAME");
  }

  String text(String key) {
    return hdu.getHeader().getStringValue(key, "").strip().toUpperCase(Locale.ROOT);
  }

  int size() {
    return hdu.getNRows();
  }

  List<String> headings() {
    return IntStream.range(0, hdu.getNCols())
        .mapToObj(column -> Objects.requireNonNullElse(hdu.getColumnName(column), "").strip())
        .toList();
  }

  OptionalInt find(String pattern) {
    List<String> headings = headings();
    return IntStream.range(0, headings.size())
        .filter(column -> headings.get(column).matches("(?i)" + pattern))
        .findFirst();
  }

  /**
   * A column, with TSCAL, TZERO and TNULL applied. A vector in a cell, one value a channel, is
   * summed.
   */
  double[] numbers(int column) {
    Header header = hdu.getHeader();
    double scale = header.getDoubleValue("TSCAL" + (column + 1), 1);
    double zero = header.getDoubleValue("TZERO" + (column + 1), 0);
    double blank =
        hdu instanceof BinaryTableHDU
            ? header.getDoubleValue("TNULL" + (column + 1), Double.NaN)
            : Double.NaN;
    Object cells = hdu.getColumn(column);
    DoubleUnaryOperator physical = raw -> raw == blank ? Double.NaN : zero + scale * raw;
    return IntStream.range(0, size())
        .mapToDouble(row -> sum(Array.get(cells, row), physical))
        .toArray();
  }

  Cells cells(int column) {
    return hdu.getColumn(column) instanceof String[] words
        ? Cells.ofText(size(), row -> words[row].strip())
        : Cells.ofNumbers(numbers(column));
  }

  /** The seconds in a column's unit: its TUNIT, or else the header's TIMEUNIT, or else a second. */
  double secondsPerUnit(int column) {
    return seconds(text("TUNIT" + (column + 1))).orElse(headerSeconds());
  }

  /** A time keyword in seconds, whole or as its integer and fractional parts; NaN if absent. */
  double keyword(String key, String splitKey) {
    Header header = hdu.getHeader();
    double split =
        header.getDoubleValue(splitKey + "I", Double.NaN)
            + header.getDoubleValue(splitKey + "F", 0);
    return headerSeconds() * (Double.isNaN(split) ? header.getDoubleValue(key, Double.NaN) : split);
  }

  /** What must be added to this table's times. */
  double timeZero() {
    double zero = keyword("TIMEZERO", "TIMEZER");
    return Double.isNaN(zero) ? 0 : zero;
  }

  private double headerSeconds() {
    return seconds(text("TIMEUNIT")).orElse(1);
  }

  private static OptionalDouble seconds(String unit) {
    return switch (unit) {
      case "S", "SEC", "SECOND", "SECONDS" -> OptionalDouble.of(1);
      case "MS" -> OptionalDouble.of(1e-3);
      case "MIN" -> OptionalDouble.of(60);
      case "H" -> OptionalDouble.of(3600);
      case "D", "DAY", "DAYS", "MJD" -> OptionalDouble.of(Times.DAY);
      default -> OptionalDouble.empty();
    };
  }

  private static double sum(@Nullable Object cell, DoubleUnaryOperator physical) {
    if (cell instanceof Number number) {
      // FITS bytes are unsigned, and a float is as exact as its shortest decimal.
      return physical.applyAsDouble(
          cell instanceof Byte small
              ? Byte.toUnsignedInt(small)
              : cell instanceof Float ? Double.parseDouble(cell.toString()) : number.doubleValue());
    }
    return cell != null && cell.getClass().isArray()
        ? IntStream.range(0, Array.getLength(cell))
            .mapToDouble(i -> sum(Array.get(cell, i), physical))
            .sum()
        : Double.NaN;
  }
}
