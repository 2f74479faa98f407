package org.changebound.segment.model;

import java.util.function.IntToDoubleFunction;
import org.changebound.segment.series.Observations;

/** The count and the exposure of any run of rows (start, end], in constant time. */
public final class RunningTotals {
  final double[] counts;
  final double[] exposure;

  public RunningTotals(Observations data) {
    this(data.rows(), row -> (double) data.counts()[row], data.exposure());
  }

  public RunningTotals(int rows, IntToDoubleFunction countOfRow, double[] exposureOfRow) {
    counts = new double[rows + 1];
    exposure = new double[rows + 1];
    for (int row = 0; row < rows; row++) {
      counts[row + 1] = counts[row] + countOfRow.applyAsDouble(row);
      exposure[row + 1] = exposure[row] + exposureOfRow[row];
    }
  }

  public int rows() {
    return counts.length - 1;
  }

  public double count(int start, int end) {
    return counts[end] - counts[start];
  }

  public double exposure(int start, int end) {
    return exposure[end] - exposure[start];
  }

  /** 0 for rows that are all missing. */
  public double rate(int start, int end) {
    return exposure(start, end) > 0 ? count(start, end) / exposure(start, end) : 0;
  }
}
