package org.changebound.plan;

import java.util.Arrays;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.LongSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.changebound.segment.Segmenter;
import org.changebound.segment.series.CountSeries;
import org.jspecify.annotations.Nullable;

/**
 * How {@code segment --background none} does on simulated measurements, without being told the
 * rates.
 *
 * @param bin the width of the rows that it was given
 * @param watched the time that they span, around the change; less than the duration if that is long
 * @param lowered whether the rates were too high for segment, so that lower ones stood in
 * @param found the share of trials in which it reported a change
 * @param error95 the error that 95% of those stay within; null if they are too few
 */
public record PowerSimulation(
    int trials,
    long seed,
    double bin,
    double watched,
    boolean lowered,
    Estimate found,
    @Nullable Estimate error95) {
  private static final int TRIALS = 1000;
  private static final int LEAST_ROWS = 120;
  private static final int MOST_ROWS = 400;
  private static final double ROWS_PER_RMSE = 6;
  // With fewer, not even the largest error bounds the quantile at 97.5%.
  private static final int LEAST_FINDS = 72;
  // Just under segment's limit.
  private static final double MOST_COUNTS = 0.999e12;
  // Commons RNG's limit. Past it, a Poisson law is normal to five digits.
  private static final double MOST_POISSON = 1e9;

  /** A value with its 95% interval. */
  public record Estimate(double value, double low, double high) {}

  static PowerSimulation of(PlannedMeasurement asked, double leastRmse, long seed) {
    double bin = rowWidth(asked, leastRmse);
    long rows = PlannedMeasurement.wholeBins(asked.duration(), bin);
    double watched = (double) Math.min(rows, MOST_ROWS) * bin;
    boolean lowered = Math.max(asked.before(), asked.after()) * watched > MOST_COUNTS;
    PlannedMeasurement measurement = lowered ? atMost(MOST_COUNTS / watched, asked) : asked;
    double[] errors =
        Arrays.stream(new SplitMix64(seed).longs(TRIALS).toArray())
            .parallel()
            .mapToDouble(key -> error(measurement, bin, rows, new SplitMix64(key)))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    ConfidenceInterval share =
        new WilsonScoreInterval().createInterval(TRIALS, errors.length, 0.95);
    return new PowerSimulation(
        TRIALS,
        seed,
        bin,
        watched,
        lowered,
        new Estimate(
            (double) errors.length / TRIALS,
            errors.length == 0 ? 0 : share.getLowerBound(),
            errors.length == TRIALS ? 1 : share.getUpperBound()),
        measurement.hasChange() && errors.length >= LEAST_FINDS ? quantile(errors) : null);
  }

  /** Lowers the roots of both rates alike, which keeps the step's size in standard deviations. */
  private static PlannedMeasurement atMost(double rate, PlannedMeasurement measurement) {
    double drop = Math.sqrt(Math.max(measurement.before(), measurement.after())) - Math.sqrt(rate);
    double before = Math.max(Math.sqrt(measurement.before()) - drop, 0);
    double after = Math.max(Math.sqrt(measurement.after()) - drop, 0);
    return new PlannedMeasurement(
        before * before, after * after, measurement.duration(), measurement.bin(), null);
  }

  /**
   * The user's bins if they are few. Otherwise, the widest that are still fine beside the error.
   */
  private static double rowWidth(PlannedMeasurement measurement, double leastRmse) {
    double fine = Math.min(leastRmse / ROWS_PER_RMSE, measurement.duration() / LEAST_ROWS);
    Double bin = measurement.bin();
    if (bin == null) {
      return measurement.duration() / Math.ceil(measurement.duration() / fine);
    }
    return PlannedMeasurement.wholeBins(measurement.duration(), bin) <= MOST_ROWS
        ? bin
        : bin * Math.max(1, Math.floor(fine / bin));
  }

  /** The distance from the change to the nearest one that is reported; infinite if none is. */
  private static double error(
      PlannedMeasurement measurement, double bin, long rows, UniformRandomProvider random) {
    int shown = (int) Math.min(rows, MOST_ROWS);
    double anywhere = random.nextDouble() * (double) rows;
    double first =
        Math.max(
            0,
            Math.min(
                (double) (rows - shown),
                Math.floor(anywhere - shown * random.nextDouble(0.25, 0.75))));
    double change = anywhere - first;
    LongSampler before = poisson(measurement.before() * bin, random);
    LongSampler after = poisson(measurement.after() * bin, random);
    long[] counts = new long[shown];
    for (int row = 0; row < shown; row++) {
      double early = change - row;
      counts[row] =
          (early >= 1
                  ? before
                  : early <= 0
                      ? after
                      : poisson(
                          (early * measurement.before() + (1 - early) * measurement.after()) * bin,
                          random))
              .sample();
    }
    return Arrays.stream(Segmenter.changesOf(CountSeries.of(counts)))
        .mapToDouble(found -> Math.abs(found - change) * bin)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static LongSampler poisson(double mean, UniformRandomProvider random) {
    if (mean > MOST_POISSON) {
      var normal = ZigguratSampler.NormalizedGaussian.of(random);
      return () -> Math.round(mean + Math.sqrt(mean) * normal.sample());
    }
    return mean == 0 ? () -> 0 : PoissonSampler.of(random, mean)::sample;
  }

  /** The interval is from order statistics, so it holds whatever the errors' law. */
  private static Estimate quantile(double[] sorted) {
    var below = new BinomialDistribution(null, sorted.length, 0.95);
    return new Estimate(
        sorted[(int) Math.ceil(0.95 * sorted.length) - 1],
        sorted[below.inverseCumulativeProbability(0.025) - 1],
        sorted[Math.min(below.inverseCumulativeProbability(0.975), sorted.length - 1)]);
  }
}
