package org.changebound.plan;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.LongSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.changebound.base.Heartbeat;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;

/**
 * A change anywhere in some bins, also inside one. Only the bins around it are drawn.
 *
 * @param before the rate in the unit of time of the width {@code bin}, as is {@code after}
 */
record BinnedChange(double before, double after, double bin, long bins, int drawn)
    implements Scenario {
  // Commons RNG's limit. Past it, a Poisson law is normal to five digits.
  private static final double MOST_POISSON = 1e9;
  // What SplitMix64 adds to its state for each number, so that it can be skipped to a trial's.
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  @Override
  public String key() {
    return toString();
  }

  @Override
  public Optional<Shape> shape() {
    return Optional.of(new Shape(drawn, 1));
  }

  @Override
  public long steps() {
    return drawn;
  }

  @Override
  public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
    long[] counts = new long[drawn];
    double[] truth = {before * bin, after * bin, 0};
    return new Trials() {
      @Override
      public void draw(long trial) {
        long key = new SplitMix64(range.seed() + trial * GOLDEN_RATIO).nextLong();
        truth[2] = fill(counts, new SplitMix64(key));
      }

      @Override
      public int[] counts() {
        return Arrays.stream(counts).mapToInt(Math::toIntExact).toArray();
      }

      @Override
      public long[] longCounts() {
        return counts;
      }

      @Override
      public double[] truth() {
        return truth;
      }
    };
  }

  /** Returns the place of the change, in bins. */
  private double fill(long[] counts, UniformRandomProvider random) {
    double anywhere = random.nextDouble() * (double) bins;
    double wanted = Math.floor(anywhere - drawn * random.nextDouble(0.25, 0.75));
    double change = anywhere - Math.max(0, Math.min((double) (bins - drawn), wanted));
    LongSampler first = poisson(before * bin, random);
    LongSampler second = poisson(after * bin, random);
    for (int row = 0; row < drawn; row++) {
      double early = change - row;
      double mixed = (early * before + (1 - early) * after) * bin;
      counts[row] = (early >= 1 ? first : early <= 0 ? second : poisson(mixed, random)).sample();
    }
    return change;
  }

  private static LongSampler poisson(double mean, UniformRandomProvider random) {
    if (mean > MOST_POISSON) {
      var normal = ZigguratSampler.NormalizedGaussian.of(random);
      return () -> Math.round(mean + Math.sqrt(mean) * normal.sample());
    }
    return mean == 0 ? () -> 0 : PoissonSampler.of(random, mean)::sample;
  }
}
