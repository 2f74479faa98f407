package org.changebound.study.estimator.user;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Base64;
import org.changebound.study.estimator.Estimate;

/**
 * One line with a batched estimator's answers to consecutive trials, as _batches.py writes it: a #,
 * the rows, the columns of each kind, and the finite values in Base64.
 *
 * @param parameters the columns of a model's parameters; -1 for none, as for the changes and rates
 */
record AnswerRows(int rows, int parameters, int changes, int rates, DoubleBuffer values) {
  static boolean isTable(String line) {
    return line.startsWith("#");
  }

  static AnswerRows of(String line) {
    String[] words = line.substring(1).split(" ", 5);
    return new AnswerRows(
        Integer.parseInt(words[0]),
        Integer.parseInt(words[1]),
        Integer.parseInt(words[2]),
        Integer.parseInt(words[3]),
        ByteBuffer.wrap(Base64.getDecoder().decode(words[4]))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asDoubleBuffer());
  }

  /** A row with fewer changes than the table has columns is filled up with the series' length. */
  Estimate estimate(int row, int length) {
    if (parameters >= 0) {
      return new Estimate(slice(row * parameters, parameters), null);
    }
    int start = row * (changes + Math.max(rates, 0));
    double[] places = slice(start, changes);
    int count = changes;
    while (count > 0 && places[count - 1] == length) {
      count--;
    }
    return Estimate.checked(
        Arrays.copyOf(places, count),
        rates < 0
            ? null
            : slice(start + changes, rates == changes + 1 && rates != length ? count + 1 : rates),
        length);
  }

  private double[] slice(int start, int count) {
    double[] slice = new double[count];
    values.get(start, slice);
    return slice;
  }
}
