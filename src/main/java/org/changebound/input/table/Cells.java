package org.changebound.input.table;

import java.math.BigDecimal;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.changebound.text.Text;

/** The cells of one column. A cell that is known to be a number is never parsed from text. */
public record Cells(int size, IntFunction<String> texts, IntToDoubleFunction numbers) {
  public String text(int row) {
    return texts.apply(row);
  }

  /** NaN unless the cell is held as a number. */
  public double number(int row) {
    return numbers.applyAsDouble(row);
  }

  /** A view whose cell i is this one's cell rowOf(i). */
  public Cells picked(int size, IntUnaryOperator rowOf) {
    return new Cells(
        size, row -> text(rowOf.applyAsInt(row)), row -> number(rowOf.applyAsInt(row)));
  }

  public static Cells ofText(int size, IntFunction<String> text) {
    return new Cells(size, text, row -> Double.NaN);
  }

  /** What is not finite is missing. */
  public static Cells ofNumbers(double[] numbers) {
    return new Cells(
        numbers.length,
        row -> spelled(numbers[row]),
        row -> Double.isFinite(numbers[row]) ? numbers[row] : Double.NaN);
  }

  /** The shortest digits that read back to a number, without an exponent. */
  public static String spelled(double number) {
    String exact = Double.isFinite(number) ? Text.exact(number) : "";
    return exact.indexOf('E') < 0 ? exact : new BigDecimal(exact).toPlainString();
  }
}
