package org.changebound.study.bound;

import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.changebound.plan.PlannedMeasurement;

/**
 * The error of the posterior mean that is told both rates, for a change on the edge of a bin. It
 * shares no code with plan. Where the user's bins are too fine to follow, it takes wider ones.
 */
final class ToldRatesSimulation {
  private static final int TRIALS = 4000;
  private static final int MOST_BINS = 1000;
  // So many nats of evidence away from the change, the posterior has faded.
  private static final double FADED = 30;
  // From here a Poisson law is as good as normal.
  private static final double MOST_POISSON = 1e8;

  private final double width;
  private final long places;
  private final double before;
  private final double after;

  ToldRatesSimulation(PlannedMeasurement question) {
    double roots = Math.sqrt(question.before()) + Math.sqrt(question.after());
    double rootStep = (question.after() - question.before()) / roots;
    double fine = Math.min(question.duration(), FADED / (rootStep * rootStep / 2)) / MOST_BINS;
    boolean binned = question.bin() != null && question.bin() >= fine;
    width = binned ? question.bin() : fine;
    places = PlannedMeasurement.wholeBins(question.duration(), width) - (binned ? 1 : 0);
    before = question.before() * width;
    after = question.after() * width;
  }

  /** What errors of a bin or two may add, if they are too rare to have been drawn. */
  double unseenError() {
    return 10 * width * width / TRIALS;
  }

  SummaryStatistics posteriorVariances(long seed) {
    var random = new SplitMix64(seed);
    ContinuousSampler leftwards = logRatio(before, after, random);
    ContinuousSampler rightwards = logRatio(after, before, random);
    var variances = new SummaryStatistics();
    for (int trial = 0; trial < TRIALS; trial++) {
      long place = random.nextLong(places);
      double[] moments = {1, 0, 0};
      walk(leftwards, -1, place, moments);
      walk(rightwards, 1, places - 1 - place, moments);
      double mean = moments[1] / moments[0];
      variances.addValue(width * width * (moments[2] / moments[0] - mean * mean));
    }
    return variances;
  }

  private static void walk(ContinuousSampler logRatio, int direction, long room, double[] moments) {
    double logOdds = 0;
    for (long step = 1; step <= room && logOdds > -FADED; step++) {
      logOdds += logRatio.sample();
      double odds = Math.exp(logOdds);
      moments[0] += odds;
      moments[1] += odds * (double) (direction * step);
      moments[2] += odds * (double) (step * step);
    }
  }

  /** Draws a bin's count at its true mean, and gives the log likelihood ratio of the other mean. */
  private static ContinuousSampler logRatio(
      double truth, double other, UniformRandomProvider random) {
    if (truth == 0) {
      return () -> -other;
    }
    double step = (other - truth) / truth;
    double perCount = Math.abs(step) < 0.5 ? Math.log1p(step) : Math.log(other / truth);
    if (truth > MOST_POISSON) {
      var normal = ZigguratSampler.NormalizedGaussian.of(random);
      double mean = truth * (perCount - step);
      return () -> other == 0 ? mean : mean + Math.sqrt(truth) * perCount * normal.sample();
    }
    var counts = PoissonSampler.of(random, truth);
    return () -> {
      int count = counts.sample();
      return (count == 0 ? 0 : count * perCount) - (other - truth);
    };
  }
}
