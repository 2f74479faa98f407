package org.changebound.plan;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.changebound.study.bound.limit.FixedRates;

/**
 * The least mean square error, in squared bins, of a change that may fall anywhere in some bins,
 * for a method that is told both rates. It is the mean posterior variance of the place, simulated.
 *
 * <p>Each trial weighs the bins outwards from the one that holds the change, until they no longer
 * count. So it is for short windows or clear steps. All rates share the same random numbers, which
 * makes the error nearly smooth in them.
 */
final class ChangeAnywhere {
  // The RMSE's standard error is then under 0.4%.
  private static final int TRIALS = 100_000;
  // A walk stops at this likelihood ratio. As a martingale, it recovers with at most that chance.
  private static final double FADED = 1e-6;
  // From here the count of one bin decides, and the error is its variance over the squared step.
  private static final double FAR_APART = 1e5;

  /** The bins on one side of the change, by their count. */
  private record Side(
      SharedStateDiscreteSampler counts, double[] ifOtherSide, double[] ifHolding) {}

  private final BinDistributions laws;
  private final long bins;
  // Started anew for each walk, so that its length does not shift the next one's numbers.
  private SplitMix64 stream = new SplitMix64(0L);
  private final SharedStateDiscreteSampler holding;
  private final Side left;
  private final Side right;
  // The odds that the true bin is wholly before the change, and wholly after, against holding it.
  private final double[] ifBefore;
  private final double[] ifAfter;
  // Of the trial in hand: the posterior's mass, and its moments about the true bin's mean place.
  private double mass;
  private double moment;
  private double square;

  static double leastMse(double before, double after, long bins) {
    if (before == after) {
      return (double) bins * (double) bins / 12;
    }
    if (FixedRates.distance(before, after) > FAR_APART) {
      return (before + after) / 2 / (before - after) / (before - after);
    }
    return new ChangeAnywhere(new BinDistributions(before, after), bins).meanVariance();
  }

  private ChangeAnywhere(BinDistributions laws, long bins) {
    this.laws = laws;
    this.bins = bins;
    holding = sampler(laws.logHolding);
    left = side(laws.logBefore, laws.logAfter);
    right = side(laws.logAfter, laws.logBefore);
    ifBefore = ratios(laws.logBefore, laws.logHolding);
    ifAfter = ratios(laws.logAfter, laws.logHolding);
  }

  /** By inversion, so that near rates give near counts. */
  private SharedStateDiscreteSampler sampler(double[] logLaw) {
    return GuideTableDiscreteSampler.of(() -> stream.nextLong(), laws.masses(logLaw));
  }

  private Side side(double[] logLaw, double[] logOther) {
    return new Side(sampler(logLaw), ratios(logOther, logLaw), ratios(laws.logHolding, logLaw));
  }

  private static double[] ratios(double[] logAbove, double[] logBelow) {
    return IntStream.range(0, logAbove.length)
        .mapToDouble(i -> FastMath.exp(logAbove[i] - logBelow[i]))
        .toArray();
  }

  private double meanVariance() {
    var keys = new SplitMix64(1L);
    double sum = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      long bin = (long) ((trial + 0.5) / TRIALS * (double) bins);
      stream = new SplitMix64(keys.nextLong());
      int count = holding.sample();
      mass = 1;
      moment = 0;
      square = laws.shareVariance[count];
      walk(left, -1, bin, ifAfter[count], laws.meanShare[count]);
      stream = new SplitMix64(keys.nextLong());
      walk(right, 1, bins - 1 - bin, ifBefore[count], laws.meanShare[count]);
      sum += square / mass - moment / mass * (moment / mass);
    }
    return sum / TRIALS;
  }

  /** The odds are those of the change having passed all bins so far. */
  private void walk(Side side, int direction, long room, double firstOdds, double origin) {
    double odds = firstOdds;
    for (int step = 1; step <= room && odds > FADED; step++) {
      int count = side.counts.sample();
      double weight = odds * side.ifHolding[count];
      double offset = direction * step + laws.meanShare[count] - origin;
      mass += weight;
      moment += weight * offset;
      square += weight * (offset * offset + laws.shareVariance[count]);
      odds *= side.ifOtherSide[count];
    }
  }
}
