package org.changebound.study.bound.limit;

import java.util.stream.LongStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;
import org.changebound.numeric.GammaFunctions;
import org.changebound.numeric.Matrices;

/**
 * The likelihood ratio l_j of moving a change j samples to one side, when both rates are known. For
 * each rung u and each j it gives E[exp(-u sum l_i)] and E[sum i^2 l_i exp(-u sum l_i)].
 */
final class RatioWalk {
  static final int RUNGS = 17;
  static final double LOG_LEAST_U = -15;

  // A walk whose ln l rises above this is dropped. One that falls below minus this is frozen at its
  // value: its chance of ever mattering again is under 1e-5.
  private static final double EDGE = 17;
  private static final double REACH = 6;

  /** By step from 0, then by rung: the first expectation, and the second, side by side. */
  private final double[][] sums;

  private final double[] finished = new double[2 * RUNGS];
  private final double actual;
  private final double other;
  private final double perCount;
  private final long stride;
  private final long leastStep;
  private final double[] kernel;

  /** The samples that the change moves across have the actual rate, and are given the other. */
  RatioWalk(double actual, double other, int steps, Heartbeat heartbeat) {
    this.actual = actual;
    this.other = other;
    perCount =
        other > actual / 2
            ? FastMath.log1p((other - actual) / actual)
            : FastMath.log(other / actual);
    stride = (long) Math.max(1, Math.min(0.75 * Math.sqrt(actual), 1.5 / Math.abs(perCount)));
    long[] range = cells(1, 2 * EDGE);
    leastStep = range[0];
    kernel =
        LongStream.rangeClosed(range[0], range[1])
            .mapToDouble(
                cell ->
                    (double) stride
                        * FastMath.exp(GammaFunctions.logPoisson((double) (cell * stride), actual)))
            .toArray();
    sums = new double[steps + 1][2 * RUNGS];
    walk(heartbeat);
  }

  /** Past the steps that were followed, only the frozen walks count. */
  double[] sumsAfter(int steps) {
    return steps < sums.length ? sums[steps] : finished;
  }

  /** The first and last multiple of the stride that either rate makes likely, within an edge. */
  private long[] cells(int step, double edge) {
    double low = step * Math.min(actual, other);
    double high = step * Math.max(actual, other);
    double least = Math.max(0, low - REACH * Math.sqrt(low));
    double most = high + REACH * (Math.sqrt(high) + REACH / 4);
    if (perCount != 0) {
      double even = step * (other - actual) / perCount;
      least = Math.max(least, even - edge / Math.abs(perCount));
      most = Math.min(most, even + edge / Math.abs(perCount));
    }
    return new long[] {
      (long) Math.ceil(least / (double) stride), (long) Math.floor(most / (double) stride)
    };
  }

  private void walk(Heartbeat heartbeat) {
    var ladder = new LaplaceQuadrature(RUNGS);
    double[] weights = new double[kernel.length];
    for (int rung = 0; rung < RUNGS; rung++) {
      sums[0][2 * rung] = 1;
    }
    // The rows of two steps take turns, since new ones would be most of what a run allocates.
    double[][] previous = {sums[0].clone()};
    double[][] current = {};
    int previousCells = 1;
    long previousFirst = 0;
    for (int step = 1; step < sums.length; step++) {
      heartbeat.beat();
      for (int cell = 0; cell < previousCells; cell++) {
        Matrices.addScaled(
            finished, chanceToFinish(step, previousFirst + cell), previous[cell], finished.length);
      }
      sums[step] = finished.clone();
      long[] range = cells(step, EDGE);
      int cells = (int) Math.max(0, range[1] - range[0] + 1);
      if (current.length < cells) {
        current = new double[cells + cells / 2][2 * RUNGS];
      }
      for (int cell = 0; cell < cells; cell++) {
        // The source cell from which this one is the shortest step.
        long nearest = range[0] + cell - leastStep - previousFirst;
        int first = (int) Math.max(0, nearest - kernel.length + 1);
        int count = (int) Math.min(previousCells - 1, nearest) - first + 1;
        for (int i = 0; i < count; i++) {
          weights[i] = kernel[(int) nearest - first - i];
        }
        double logRatio =
            (double) ((range[0] + cell) * stride) * perCount - step * (other - actual);
        int live = ladder.climb(LOG_LEAST_U + logRatio);
        double[] row = current[cell];
        RowSums.combine(row, 2 * live, previous, first, weights, count);
        for (int rung = 0; rung < live; rung++) {
          row[2 * rung + 1] =
              ladder.decay[rung]
                  * (row[2 * rung + 1] + ladder.y[rung] * step * step * row[2 * rung]);
          row[2 * rung] *= ladder.decay[rung];
        }
        Matrices.addScaled(sums[step], 1, row, row.length);
      }
      double[][] spare = previous;
      previous = current;
      current = spare;
      previousCells = cells;
      previousFirst = range[0];
    }
  }

  /** The chance that a walk in a cell ends the next step under the lower edge. */
  private double chanceToFinish(int step, long cell) {
    if (perCount == 0) {
      return 0;
    }
    // The steps, as places in the kernel, that stay above the edge are those on one side of this.
    double edge = (step * (other - actual) - EDGE) / perCount / (double) stride;
    double limit =
        (perCount > 0 ? Math.ceil(edge) : Math.floor(edge) + 1) - (double) (cell + leastStep);
    int split = (int) Math.max(0, Math.min(kernel.length, limit));
    if (split == (perCount > 0 ? 0 : kernel.length)
        && Math.abs(other - actual) + REACH * Math.abs(perCount) * (Math.sqrt(actual) + REACH)
            < 2 * EDGE) {
      return 0;
    }
    double staying = 0;
    for (int i = perCount > 0 ? split : 0; i < (perCount > 0 ? kernel.length : split); i++) {
      staying += kernel[i];
    }
    return Math.max(0, 1 - staying);
  }
}
