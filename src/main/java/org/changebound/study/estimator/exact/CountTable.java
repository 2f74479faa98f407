package org.changebound.study.estimator.exact;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;

/** A function of a count, tabulated as far as the counts have reached, and computed past that. */
final class CountTable {
  private final LongToDoubleFunction function;
  private final int limit;
  private double[] values = new double[0];

  CountTable(LongToDoubleFunction function, int limit) {
    this.function = function;
    this.limit = limit;
  }

  /** Extends the table to a count, or as far as its limit allows, and returns it. */
  double[] upTo(long count) {
    if (count >= values.length && values.length < limit) {
      extend((int) Math.min(count + count / 4 + 64, limit));
    }
    return values;
  }

  private void extend(int length) {
    int known = values.length;
    values = Arrays.copyOf(values, length);
    for (int n = known; n < length; n++) {
      values[n] = function.applyAsDouble(n);
    }
  }

  double at(long count) {
    return count < values.length ? values[(int) count] : function.applyAsDouble(count);
  }
}
