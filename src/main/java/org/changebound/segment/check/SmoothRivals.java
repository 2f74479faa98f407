package org.changebound.segment.check;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.Noise;
import org.changebound.segment.summary.Fit;
import org.changebound.series.Observations;

/** Rates without steps, each with its gain in log likelihood over the fitted steps. */
record SmoothRivals(Observations data, Noise noise) {
  private static final int NEWTON_STEPS = 6;
  private static final double[] MEMORIES = {0.7, 0.85, 0.93};

  /** A rate that rises or falls exponentially through some segments, by Poisson regression. */
  double gainOfTrend(List<Fit.Segment> run) {
    int from = run.get(0).firstRow() - 1;
    int rows = run.get(run.size() - 1).lastRow() - from;
    double[] place = new double[rows];
    double exposure = Arrays.stream(data.exposure(), from, from + rows).sum();
    double count = 0;
    double moment = 0;
    double passed = 0;
    for (int i = 0; i < rows; passed += data.exposure()[from + i++]) {
      place[i] = (passed + data.exposure()[from + i] / 2) / exposure - 0.5;
      count += (double) data.counts()[from + i];
      moment += (double) data.counts()[from + i] * place[i];
    }
    double slope = 0;
    double gain = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double[] sums = new double[3];
      for (int i = 0; i < rows; i++) {
        double weight = data.exposure()[from + i] * FastMath.exp(slope * place[i]);
        sums[0] += weight;
        sums[1] += weight * place[i];
        sums[2] += weight * place[i] * place[i];
      }
      gain = slope * moment + count * FastMath.log(count / sums[0]);
      double mean = sums[1] / sums[0];
      slope += (moment / count - mean) / (sums[2] / sums[0] - mean * mean);
    }
    for (Fit.Segment segment : run) {
      double own =
          (double) Arrays.stream(data.counts(), segment.firstRow() - 1, segment.lastRow()).sum();
      gain -= own == 0 ? 0 : own * FastMath.log(segment.rate());
    }
    return gain / noise.excessAt(count / exposure);
  }

  /** A rate that wanders about its mean as an AR(1) process, by a Kalman filter on normal rows. */
  double gainOfWandering(List<Fit.Segment> segments) {
    double mean = data.meanRate();
    double variance =
        segments.stream()
                .filter(each -> each.rate() >= 0)
                .mapToDouble(
                    each ->
                        (each.lastRow() - each.firstRow() + 1)
                            * (each.rate() - mean)
                            * (each.rate() - mean))
                .sum()
            / data.rows();
    return Arrays.stream(MEMORIES)
        .map(memory -> gainOfWandering(segments, mean, variance, memory))
        .max()
        .orElseThrow();
  }

  private double gainOfWandering(
      List<Fit.Segment> segments, double mean, double variance, double memory) {
    double state = 0;
    double doubt = variance;
    double gain = 0;
    for (Fit.Segment segment : segments) {
      double scatter = Math.max(segment.rate(), mean / 10) * noise.excessAt(segment.rate());
      for (int row = segment.firstRow() - 1; row < segment.lastRow(); row++) {
        if (data.exposure()[row] > 0) {
          double seen = (double) data.counts()[row] / data.exposure()[row];
          double own = scatter / data.exposure()[row];
          double surprise = seen - mean - state;
          double spread = doubt + own;
          gain +=
              ((seen - segment.rate()) * (seen - segment.rate()) / own
                      - surprise * surprise / spread
                      - FastMath.log(spread / own))
                  / 2;
          state += doubt / spread * surprise;
          doubt *= own / spread;
        }
        state *= memory;
        doubt = memory * memory * (doubt - variance) + variance;
      }
    }
    return gain;
  }
}
