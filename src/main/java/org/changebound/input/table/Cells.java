package org.changebound.input.table;

import java.math.BigDecimal;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.changebound.text.Text;

/** The cells of one column. A cell that is known to be a number is never parsed from text. */
public interface Cells {
  int size();

  String text(int row);

  /** NaN unless the cell is held as a number. */
  default double number(int row) {
    return Double.NaN;
  }

  /** A view whose cell i is this one's cell rowOf(i). */
  default Cells picked(int size, IntUnaryOperator rowOf) {
    return of(size, row -> text(rowOf.applyAsInt(row)), row -> number(rowOf.applyAsInt(row)));
  }

  static Cells ofText(int size, IntFunction<String> text) {
    return of(size, text, row -> Double.NaN);
  }

  /** What is not finite is missing. */
  static Cells ofNumbers(double[] numbers) {
    return of(
        numbers.length,
        row -> spelled(numbers[row]),
        row -> Double.isFinite(numbers[row]) ? numbers[row] : Double.NaN);
  }

  static Cells of(int size, IntFunction<String> text, IntToDoubleFunction number) {
    return new Cells() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public String text(int row) {
        return text.apply(row);
      }

      @Override
      public double number(int row) {
        return number.applyAsDouble(row);
      }
    };
  }

  /** The shortest digits that read back to a number, without an exponent. */
  static String spelled(double number) {
    String exact = Double.isFinite(number) ? Text.exact(number) : "";
    return exact.indexOf('E') < 0 ? exact : new BigDecimal(exact).toPlainString();
  }
}
