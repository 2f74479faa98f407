package org.changebound.study.trial.scenario;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.jspecify.annotations.Nullable;

/** Draws series with given rates, into arrays that the next draw reuses. */
final class GivenRatesSampler implements Trials {
  /**
   * Gives the place of a change from its number, counted from 0, and the place of the one before.
   */
  interface Places {
    int next(int change, int previous, UniformRandomProvider random);
  }

  private final TrialStream stream;
  private final SegmentSampler poisson;
  // A negative binomial count is a Poisson one, at the rate times a Gamma factor of mean 1.
  private final @Nullable ContinuousSampler factors;
  private final Places places;

  private final double[] truth;
  private final int[] counts;

  GivenRatesSampler(TrialRange range, GivenRates given, Places places) {
    this.places = places;

    stream = new TrialStream(range.seed(), range.scenario().key());
    poisson = new SegmentSampler(stream);
    Double size = given.size();
    factors = size == null ? null : GammaSamplers.of(stream, size, size);
    truth =
        Arrays.copyOf(
            given.rates().stream().mapToDouble(rate -> rate).toArray(),
            2 * given.rates().size() - 1);
    counts = new int[given.length()];
  }

  @Override
  public void draw(long trial) {
    stream.startTrial(trial);
    int changes = changes();
    for (int k = 0, start = 0; k <= changes; k++) {
      int end = counts.length;
      if (k < changes) {
        end = places.next(k, start, stream);
        truth[changes + 1 + k] = end;
      }
      if (factors == null) {
        poisson.fill(truth[k], counts, start, end);
      } else {
        for (int t = start; t < end; t++) {
          poisson.fill(truth[k] * factors.sample(), counts, t, t + 1);
        }
      }
      start = end;
    }
  }

  @Override
  public int[] counts() {
    return counts;
  }

  @Override
  public double[] truth() {
    return truth;
  }
}
