package org.changebound.bench;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.changebound.study.estimator.likelihood.OptimalSegmentation;

/** The time of pelt for each sample, as the series grows. Without changes it can prune least. */
final class PeltScaling {
  private static final int SAMPLES = 1_000_000;

  private PeltScaling() {}

  static void run() throws Exception {
    for (double rate : List.of(5.0, 1e7)) {
      for (int segment : List.of(SAMPLES, 100)) {
        int[] counts = counts(rate, segment);
        for (int length = 1000; length <= SAMPLES; length *= 10) {
          double[] micros = new double[3];
          for (int round = 0; round < micros.length; round++) {
            micros[round] = seconds(counts, length) * 1e6 / SAMPLES;
          }
          Timing.say(
              "rate %.0f, segments of %d, T = %d: %s µs a sample",
              rate, segment, length, Timing.spread(micros));
        }
      }
    }
  }

  /** Every other segment is higher by one standard deviation. */
  private static int[] counts(double rate, int segment) {
    var random = new SplitMix64(1L);
    var levels =
        List.of(PoissonSampler.of(random, rate), PoissonSampler.of(random, rate + Math.sqrt(rate)));
    int[] counts = new int[SAMPLES];
    Arrays.setAll(counts, t -> levels.get(t / segment % 2).sample());
    return counts;
  }

  private static double seconds(int[] counts, int length) throws Exception {
    return Timing.seconds(
        () -> {
          int changes = 0;
          for (int start = 0; start < counts.length; start += length) {
            int[] series = Arrays.copyOfRange(counts, start, start + length);
            changes += OptimalSegmentation.penalised(series, 2 * Math.log(length), 1).length;
          }
          return changes;
        });
  }
}
