package org.changebound.segment.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.model.GammaPrior;
import org.changebound.segment.series.Observations;

/** A mixture of Gamma laws for each segment's rate. The first is the one with the series' mean. */
public record RatePrior(List<Component> components) {
  private static final int BLOCKS = 33;

  public record Component(double weight, GammaPrior gamma) {}

  public static RatePrior single(double alpha, double beta) {
    return new RatePrior(List.of(new Component(1, new GammaPrior(alpha, beta))));
  }

  /**
   * One Gamma law must either shrink a burst or hide a small step. So this has a wide one, three
   * ever narrower ones about the usual rate, and one that reaches the highest row.
   */
  public static RatePrior spanning(Observations data) {
    double mean = data.meanRate();
    double usual = usualRate(data);
    double highest = mean;
    for (int row = 0; row < data.rows(); row++) {
      double rate = (double) data.counts()[row] / data.exposure()[row];
      highest = rate > highest ? rate : highest;
    }
    return new RatePrior(
        List.of(
            about(0.3, 1, mean),
            about(0.3, 5, usual),
            about(0.15, 50, usual),
            about(0.15, 1500, usual),
            about(0.1, 0.4, highest)));
  }

  private static Component about(double weight, double alpha, double mean) {
    return new Component(weight, new GammaPrior(alpha, alpha / mean));
  }

  /** The mean rate of the stretches that are not far above their median, so without bursts. */
  private static double usualRate(Observations data) {
    double[] counts = new double[BLOCKS];
    double[] exposure = new double[BLOCKS];
    double total = data.totalExposure();
    double passed = 0;
    for (int row = 0; row < data.rows(); row++) {
      int block = (int) Math.min(BLOCKS - 1, BLOCKS * passed / total);
      counts[block] += (double) data.counts()[row];
      exposure[block] += data.exposure()[row];
      passed += data.exposure()[row];
    }
    int[] seen = IntStream.range(0, BLOCKS).filter(block -> exposure[block] > 0).toArray();
    double median =
        Arrays.stream(seen)
            .mapToDouble(block -> counts[block] / exposure[block])
            .sorted()
            .toArray()[seen.length / 2];
    int[] calm =
        Arrays.stream(seen)
            .filter(block -> counts[block] <= 3 * median * exposure[block] + 5)
            .toArray();
    return Math.max(1, Arrays.stream(calm).mapToDouble(block -> counts[block]).sum())
        / Arrays.stream(calm).mapToDouble(block -> exposure[block]).sum();
  }
}
