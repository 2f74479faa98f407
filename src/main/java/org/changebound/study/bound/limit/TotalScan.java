package org.changebound.study.bound.limit;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;

/**
 * Runs the recursion at every other node among a window's total counts, outwards from the total
 * with the largest error, until the terms are negligible. The four scans of a window can run side
 * by side.
 *
 * @param direction 1 for larger totals, and -1 for smaller ones
 * @param start the first node's distance from the hardest total, in nodes
 */
public record TotalScan(Window window, Truncation truncation, int direction, int start) {
  /** The change, and the rates before and after it. */
  public static final int ERRORS = 3;

  private static final int ROW = 1 + ERRORS;
  private static final int MOST_NODES = 10;
  private static final double FADED = 5;

  public static List<TotalScan> of(Window window, Truncation truncation) {
    return List.of(
        new TotalScan(window, truncation, 1, 0),
        new TotalScan(window, truncation, 1, 1),
        new TotalScan(window, truncation, -1, 1),
        new TotalScan(window, truncation, -1, 2));
  }

  /** For each node in turn, its total and the logarithms of its errors. */
  public double[] run(Heartbeat heartbeat) {
    PlacePrior places = PlacePrior.of(window, truncation.places());
    DoubleStream.Builder rows = DoubleStream.builder();
    double[] peaks = new double[ERRORS];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
    long total = move(window.hardestTotal(), start);
    // Under small shapes the terms grow all the way down to a total of 0.
    double most = MOST_NODES * truncation.refinement() * (direction < 0 && shapes() < 3 ? 3 : 1);
    boolean faded = false;
    for (int node = 0; total >= 0 && !faded && node < most; node++, total = move(total, 2)) {
      double[] logs = PairRecursion.logErrors(window, places, total, truncation, heartbeat);
      rows.add((double) total);
      faded = node > 0;
      for (int i = 0; i < ERRORS; i++) {
        rows.add(logs[i]);
        double term = logs[i] + FastMath.log1p((double) total);
        peaks[i] = Math.max(peaks[i], term);
        // The rates' terms only add to a larger floor, so less of their tails is needed.
        faded &= !(term > peaks[i] - (i == 0 ? FADED : FADED / 2));
      }
    }
    return rows.build().toArray();
  }

  /** A window's errors, from the results of all its scans. */
  public static double[] sum(List<double[]> scans) {
    double[] sums = new double[ERRORS];
    for (int error = 0; error < ERRORS; error++) {
      SortedMap<Long, Double> logs = new TreeMap<>();
      for (double[] rows : scans) {
        for (int at = 0; at < rows.length; at += ROW) {
          logs.put((long) rows[at], rows[at + 1 + error]);
        }
      }
      sums[error] = new LogCurve(logs).sum();
    }
    return sums;
  }

  /** Nodes are 0.7 standard deviations apart in ln(total). Negative once past a total of 0. */
  private long move(long from, int nodes) {
    long total = from;
    for (int node = 0; node < nodes && total >= 0; node++) {
      double size = (double) total + 1;
      double spread = Math.sqrt(1 / shapes() + 1 / size);
      double spacing = Math.min(0.6, 0.7 * spread) / truncation.refinement();
      total +=
          direction * Math.max(1, (long) (size * Math.abs(FastMath.expm1(direction * spacing))));
    }
    return total;
  }

  private double shapes() {
    return window.before().alpha() + window.after().alpha();
  }
}
