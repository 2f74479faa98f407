package org.changebound.study.trial.scenario;

import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;

/**
 * A law under which a change is easily taken to lie h samples off. It is close to the geometric
 * mean of the laws with the change at either place (Chernoff, 1952): the two rates are tilted by
 * rho^h, and the h counts between the places are drawn at the geometric mean of the rates.
 *
 * <p>The first rate's share p of the two rates' sum is Beta, with both shapes raised by the pull.
 * The sum is the prior's, divided by the lowering.
 *
 * <p>The edges of a series are 0, its changes and its length. Its sums are its running counts.
 */
final class ConfusedShift {
  final int change;
  final int h;
  private final UniformRandomProvider random;
  private final Model model;
  private final double beta;
  private final double pull;
  private final double lowering;
  // The log ratio of the normalisers of these laws and the prior's.
  private final double logScale;
  private final ContinuousSampler firstShare;
  private final ContinuousSampler secondShare;

  /**
   * Given n counts between the places, the tilt raises both shapes by n/2, and beta by h/2. The
   * pull is the n/2 that those rates lead one to expect.
   */
  static ConfusedShift of(Model model, int change, int h, UniformRandomProvider random) {
    double first = model.alpha().get(change);
    double second = model.alpha().get(change + 1);
    double odds = h / (4 * model.beta()) * h / (model.beta() + h);
    double half = odds * (first + second) / 2;
    double expected = half + Math.sqrt(half * half + odds * first * second);
    // From 1 on, a rate that has underflowed to 0 has no density under this law.
    double pull = Math.max(1, Math.min(expected, RareErrorProposal.MAX_PULL));
    // At a given p, the tilt multiplies the sum's inverse scale by this.
    double apart = Math.sqrt(first + pull) - Math.sqrt(second + pull);
    double lowering = 1 + h / (2 * model.beta()) * apart * apart / (first + second + 2 * pull);
    return new ConfusedShift(model, change, h, pull, lowering, random);
  }

  private ConfusedShift(
      Model model, int change, int h, double pull, double lowering, UniformRandomProvider random) {
    this.change = change;
    this.h = h;
    this.pull = pull;
    this.lowering = lowering;
    this.random = random;
    this.model = model;
    beta = model.beta();
    double first = model.alpha().get(change);
    double second = model.alpha().get(change + 1);
    logScale =
        Beta.logBeta(first, second)
            - Beta.logBeta(first + pull, second + pull)
            + (first + second) * FastMath.log(lowering);
    firstShare = GammaSamplers.of(random, first + pull, 1);
    secondShare = GammaSamplers.of(random, second + pull, 1);
  }

  /**
   * The same, with the sum at the level where the two priors' densities cross: the logarithmic mean
   * of their means. A long segment at that level fits either prior.
   */
  ConfusedShift atCrossing() {
    double halfLog = FastMath.log(model.alpha().get(change + 1) / model.alpha().get(change)) / 2;
    double crossing = halfLog == 0 ? 1 : halfLog / FastMath.tanh(halfLog);
    return new ConfusedShift(model, change, h, pull, crossing, random);
  }

  /** Roughly ln E[rho^h], from this law's density at its typical rates. */
  double logChance() {
    double first = model.alpha().get(change);
    double second = model.alpha().get(change + 1);
    double unit = (first + second) / (beta * lowering * (first + second + 2 * pull));
    var typical = RatePair.of(unit * (first + pull), unit * (second + pull));
    double apart = Math.sqrt(typical.first()) - Math.sqrt(typical.second());
    return -h * apart * apart / 2 - logRatioOfRates(typical);
  }

  /** Turns two rates from the prior into this law's. */
  void redrawRates(double[] rates) {
    double first = firstShare.sample();
    double second = secondShare.sample();
    double sum = (rates[change] + rates[change + 1]) / lowering;
    rates[change] = sum * (first / (first + second));
    rates[change + 1] = sum * (second / (first + second));
  }

  /** Redraws the counts on one side of the change, chosen by the toss of a coin. */
  void redrawCounts(double[] rates, int[] edges, int[] counts, SegmentSampler poisson) {
    int place = edges[change + 1];
    int other = random.nextBoolean() ? earlier(edges) : later(edges);
    double between = Math.sqrt(rates[change]) * Math.sqrt(rates[change + 1]);
    poisson.fill(between, counts, Math.min(place, other), Math.max(place, other));
  }

  /** The log density of the two rates, over the prior's. */
  double logRatioOfRates(RatePair pair) {
    return logScale
        + pull * pair.logShares()
        - beta * (pair.first() + pair.second()) * (lowering - 1);
  }

  /** The same of the counts before the change, if those are the ones redrawn. */
  double logRatioOfEarlier(RatePair pair, int[] edges, long[] sums) {
    int place = edges[change + 1];
    int from = earlier(edges);
    return (double) (sums[place] - sums[from]) * pair.logStep()
        - (place - from) * (pair.between() - pair.first());
  }

  double logRatioOfLater(RatePair pair, int[] edges, long[] sums) {
    int place = edges[change + 1];
    int to = later(edges);
    return (double) (sums[place] - sums[to]) * pair.logStep()
        - (to - place) * (pair.between() - pair.second());
  }

  private int earlier(int[] edges) {
    return Math.max(edges[change + 1] - h, edges[change]);
  }

  private int later(int[] edges) {
    return Math.min(edges[change + 1] + h, edges[change + 2]);
  }
}
