package org.changebound.segment.laplace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.SortedArrays;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.series.Observations;
import org.changebound.segment.series.Timeline;
import org.jspecify.annotations.Nullable;

/** A series' rows as the filter takes them: one by one, or pooled into runs with one rate each. */
public final class PooledRows {
  // Months, and labels that were rounded, are as good as evenly spaced.
  private static final double JITTER = 0.1;
  // As a share of the median rate.
  private static final double NEAR_ZERO = 0.4;
  private static final double MOST_BENDINESS = 1e4;

  /** A count with the exposure of its size, which many cells share. */
  record Kind(double count, double exposure) {}

  final int size;
  final double[] counts;
  final double[] exposure;
  // Each cell's exposure for the negative binomial's size, which is proportional to it.
  final double[] sizeExposure;
  // From each cell to the next, in mean rows.
  final double[] gaps;
  // For each cell, a factor on the variance of the slope's random walk.
  final double[] bendiness;
  final double meanRate;

  private final Timeline timeline;
  private final int @Nullable [] edges;
  private final Map<Kind, Integer> kinds = new HashMap<>();

  /**
   * The exposure of the data holds the known factors on the rate.
   *
   * @param edges the rows before each cell, and then all rows; null for a cell to each row
   */
  public PooledRows(
      Observations data, double[] sizeOfRow, Timeline timeline, int @Nullable [] edges) {
    this.timeline = timeline;
    this.edges = edges;
    size = edges == null ? data.rows() : edges.length - 1;
    counts = new double[size];
    exposure = new double[size];
    sizeExposure = new double[size];
    gaps = new double[size];
    meanRate = data.meanRate();
    double meanRow = timeline.span() / data.rows();
    for (int cell = 0; cell < size; cell++) {
      for (int row = rowsBefore(cell); row < rowsBefore(cell + 1); row++) {
        counts[cell] += (double) data.counts()[row];
        exposure[cell] += data.exposure()[row];
        sizeExposure[cell] += data.exposure()[row] > 0 ? sizeOfRow[row] : 0;
      }
      double gap = cell + 1 == size ? 1 : (moment(cell + 1) - moment(cell)) / meanRow;
      gaps[cell] = Math.abs(gap - 1) < JITTER ? 1 : gap;
    }
    bendiness = bendiness();
  }

  /** The edges of about so many equal cells, cut again after each of some rows. */
  public static int[] grid(int rows, int cells, int[] lastRows) {
    return IntStream.concat(
            IntStream.rangeClosed(0, cells).map(cell -> (int) ((long) cell * rows / cells)),
            Arrays.stream(lastRows))
        .sorted()
        .distinct()
        .toArray();
  }

  public int size() {
    return size;
  }

  /** The count over the exposure of the cell that holds a row; NaN if it has none. */
  public double ownRate(int row) {
    int cell = cellOf(row);
    return counts[cell] / exposure[cell];
  }

  public int rows() {
    return timeline.rows();
  }

  public int rowsBefore(int place) {
    return edges == null ? place : edges[place];
  }

  /** The cell that holds a row, which is also the last place at or before it. */
  public int cellOf(int row) {
    return edges == null ? row : SortedArrays.lastAtMost(edges, row);
  }

  /**
   * The logarithm of a smooth rate bends ever more sharply as the rate nears 0, and would be cut
   * into steps there. So where the rate is far under its median, it is smooth on its own scale
   * instead.
   */
  private double[] bendiness() {
    var totals = new RunningTotals(size, cell -> counts[cell], exposure);
    int reach = Math.max(3, size / 50);
    double[] local = new double[size];
    for (int cell = 0; cell < size; cell++) {
      int from = Math.max(0, cell - reach);
      int to = Math.min(size, cell + reach + 1);
      local[cell] = (totals.count(from, to) + 0.5) / totals.exposure(from, to);
    }
    double low =
        NEAR_ZERO
            * IntStream.range(0, 99)
                .mapToDouble(i -> local[(int) ((long) i * size / 99)])
                .filter(Double::isFinite)
                .sorted()
                .skip(49)
                .findFirst()
                .orElse(0);
    Arrays.setAll(
        local, cell -> Math.max(1, Math.min(MOST_BENDINESS, FastMath.pow(low / local[cell], 3))));
    return local;
  }

  /** How many cells there are of each kind, among those with a count. */
  Map<Kind, Integer> kinds() {
    if (kinds.isEmpty()) {
      IntStream.range(0, size)
          .filter(cell -> counts[cell] > 0)
          .forEach(
              cell -> kinds.merge(new Kind(counts[cell], sizeExposure[cell]), 1, Integer::sum));
    }
    return kinds;
  }

  double moment(int cell) {
    return (timeline.moment(rowsBefore(cell)) + timeline.moment(rowsBefore(cell + 1) - 1)) / 2;
  }
}
