package org.changebound.segment.model;

import java.util.function.IntToDoubleFunction;
import org.changebound.segment.series.Observations;

/** Pearson residuals of a fitted rate, cut to a size at which one row cannot make a pattern. */
public final class Residuals {
  private static final double LARGEST = 4;

  // 0 for a missing row.
  private final double[] values;
  private int seen;

  /** The rate is that of a row, counted from 0. */
  public Residuals(Observations data, IntToDoubleFunction rate, Noise noise) {
    values = new double[data.rows()];
    for (int row = 0; row < values.length; row++) {
      double fitted = rate.applyAsDouble(row);
      double mean = fitted * data.exposure()[row];
      double variance = mean * noise.excessAt(fitted);
      if (variance > 0) {
        double residual = ((double) data.counts()[row] - mean) / Math.sqrt(variance);
        values[row] = Math.max(-LARGEST, Math.min(LARGEST, residual));
        seen++;
      }
    }
  }

  public double[] values() {
    return values;
  }

  /**
   * Whether neighbouring rows are more alike than chance allows. Independent ones pass about once
   * in 700 series.
   *
   * @param rates the number of rates that were fitted, each of which hides about one product
   */
  public boolean areCorrelated(int rates) {
    double products = 0;
    double squares = 0;
    for (int row = 0; row < values.length; row++) {
      products += row == 0 ? 0 : values[row] * values[row - 1];
      squares += values[row] * values[row];
    }
    // Under 0.05 it widens no interval by more than 5%. Made-up counts have hardly any residuals.
    return seen >= 20
        && squares > 0.3 * seen
        && products / squares + (double) rates / seen > Math.max(0.05, 3 / Math.sqrt(seen));
  }
}
