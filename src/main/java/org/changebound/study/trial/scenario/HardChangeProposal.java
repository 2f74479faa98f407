package org.changebound.study.trial.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;

/**
 * Importance sampling in which each change has its own shares of the trials: a mixture of the
 * prior, and of one part for each change and each shift h = 1, 2, 4, ...
 *
 * <p>A part is close to the geometric mean of the laws with the change at its place and h samples
 * off, which is where the two are confused (Chernoff, 1952). The two rates are tilted by rho^h, and
 * the h counts between the places are drawn at the geometric mean of the rates. It finds few of the
 * errors that need several changes to be hard at once.
 *
 * <p>{@link RareErrorProposal} has fixed shares and leaves the counts alone; studies' draws are
 * frozen to it.
 */
public final class HardChangeProposal implements Proposal {
  // The prior's index among the shares.
  public static final int PRIOR = 0;

  /**
   * The first rate's share p of the two rates' sum is Beta, with both shapes raised by the pull.
   * The sum is the prior's, divided by the lowering.
   *
   * @param logScale the log ratio of the normalisers of these laws and the prior's
   */
  private record Part(
      int change,
      int h,
      double pull,
      double lowering,
      double logScale,
      ContinuousSampler first,
      ContinuousSampler second) {}

  private final Model model;
  private final TrialStream random;
  private final SegmentSampler poisson;
  private final ExtremeSteps extremeSteps;
  private final Part[] parts;
  private final double[] shares;
  private final PriorSampler source;
  // Of the last draw: its part, each share times its density over the prior's, and running counts.
  private int drawn;
  private final double[] densities;
  private final int[] edges;
  private final long[] sums;

  /** The shares sum to 1, and are laid out as in {@link #evenShares}. */
  public HardChangeProposal(Model model, double[] shares) {
    this.model = model;
    this.shares = shares;
    random = TrialStream.apartFromStudies(model);
    poisson = new SegmentSampler(random);
    extremeSteps = new ExtremeSteps(model.tau(), random);
    parts = shifts(model).stream().map(shift -> part(shift[0], shift[1])).toArray(Part[]::new);
    densities = new double[shares.length];
    edges = new int[model.changes() + 2];
    edges[model.changes() + 1] = model.length();
    sums = new long[model.length() + 1];
    source = new PriorSampler(model, random, this);
  }

  /** Half for the prior, and the rest alike for all parts. */
  public static double[] evenShares(Model model) {
    int parts = shifts(model).size();
    double[] shares = new double[1 + parts];
    Arrays.fill(shares, 0.5 / Math.max(parts, 1));
    shares[PRIOR] = parts == 0 ? 1 : 0.5;
    return shares;
  }

  /** Each part's change and h. */
  private static List<int[]> shifts(Model model) {
    List<int[]> shifts = new ArrayList<>();
    for (int k = 0; k < model.changes(); k++) {
      // Smaller shapes let the sum underflow, which would spoil the weight. Their errors are not
      // rare.
      boolean tiltable = model.alpha().get(k) + model.alpha().get(k + 1) >= 1;
      for (int h = 1; tiltable && h < 2 * (model.tau() - 1); h *= 2) {
        shifts.add(new int[] {k, h});
      }
    }
    return shifts;
  }

  /**
   * Given n counts between the places, the tilt raises both shapes by n/2, and beta by h/2. The
   * pull is the n/2 that those rates lead one to expect.
   */
  private Part part(int change, int h) {
    double first = model.alpha().get(change);
    double second = model.alpha().get(change + 1);
    double odds = h / (4 * model.beta()) * h / (model.beta() + h);
    double half = odds * (first + second) / 2;
    double expected = half + Math.sqrt(half * half + odds * first * second);
    // From 1 on, a rate that has underflowed to 0 has no density under the part.
    double pull = Math.max(1, Math.min(expected, RareErrorProposal.MAX_PULL));
    // At a given p, the tilt multiplies the sum's inverse scale by this.
    double apart = Math.sqrt(first + pull) - Math.sqrt(second + pull);
    double lowering = 1 + h / (2 * model.beta()) * apart * apart / (first + second + 2 * pull);
    double logScale =
        Beta.logBeta(first, second)
            - Beta.logBeta(first + pull, second + pull)
            + (first + second) * FastMath.log(lowering);
    ContinuousSampler earlier = GammaSamplers.of(random, first + pull, 1);
    return new Part(
        change, h, pull, lowering, logScale, earlier, GammaSamplers.of(random, second + pull, 1));
  }

  /**
   * The sampler of this proposal. It depends on the model and the shares, and on no study's seed.
   */
  public PriorSampler source() {
    return source;
  }

  /** Divides an amount among the parts, by their posterior chances of having made the last draw. */
  public void credit(double amount, double[] credits) {
    for (int i = 0; i < credits.length; i++) {
      credits[i] += amount * (densities[i] * source.weight());
    }
  }

  @Override
  public void redraw(double[] rates, int[] steps) {
    drawn = parts.length;
    for (double left = random.nextDouble(); drawn != PRIOR && left >= shares[drawn]; drawn--) {
      left -= shares[drawn];
    }
    if (drawn != PRIOR) {
      Part part = parts[drawn - 1];
      double first = part.first.sample();
      double second = part.second.sample();
      double sum = (rates[part.change] + rates[part.change + 1]) / part.lowering;
      rates[part.change] = sum * (first / (first + second));
      rates[part.change + 1] = sum * (second / (first + second));
      extremeSteps.redraw(part.change, steps);
    }
  }

  @Override
  public double finish(double[] rates, int[] steps, int[] counts) {
    for (int k = 0; k < steps.length; k++) {
      edges[k + 1] = edges[k] + steps[k];
    }
    if (drawn != PRIOR) {
      Part part = parts[drawn - 1];
      int place = edges[part.change + 1];
      int other = random.nextBoolean() ? earlier(part) : later(part);
      double between = Math.sqrt(rates[part.change]) * Math.sqrt(rates[part.change + 1]);
      poisson.fill(between, counts, Math.min(place, other), Math.max(place, other));
    }
    for (int t = 0; t < counts.length; t++) {
      sums[t + 1] = sums[t] + counts[t];
    }
    densities[PRIOR] = shares[PRIOR];
    double total = shares[PRIOR];
    for (int i = 0; i < parts.length; ) {
      int change = parts[i].change;
      var pair = RatePair.of(rates[change], rates[change + 1]);
      double stepRatio = extremeSteps.ratio(change, steps) * extremeSteps.ratio(change + 1, steps);
      for (; i < parts.length && parts[i].change == change; i++) {
        densities[i + 1] = shares[i + 1] * stepRatio * ratio(parts[i], pair);
        total += densities[i + 1];
      }
    }
    return 1 / total;
  }

  /**
   * What all parts of a change need of its two rates.
   *
   * @param between their geometric mean
   * @param logShares ln(p (1-p))
   * @param logStep the log of the geometric mean over the first rate
   */
  private record RatePair(
      double first, double second, double between, double logShares, double logStep) {
    static RatePair of(double first, double second) {
      double sum = first + second;
      double logFirst = FastMath.log(first / sum);
      double logSecond = FastMath.log(second / sum);
      return new RatePair(
          first,
          second,
          Math.sqrt(first) * Math.sqrt(second),
          logFirst + logSecond,
          (logSecond - logFirst) / 2);
    }
  }

  /** A part's density of the rates and the counts, over the prior's. */
  private double ratio(Part part, RatePair pair) {
    if (!Double.isFinite(pair.logShares)) {
      return 0;
    }
    double logRates =
        part.logScale
            + part.pull * pair.logShares
            - model.beta() * (pair.first + pair.second) * (part.lowering - 1);
    int place = edges[part.change + 1];
    int from = earlier(part);
    int to = later(part);
    double logEarlier =
        (double) (sums[place] - sums[from]) * pair.logStep
            - (place - from) * (pair.between - pair.first);
    double logLater =
        (double) (sums[place] - sums[to]) * pair.logStep
            - (to - place) * (pair.between - pair.second);
    return (FastMath.exp(logRates + logEarlier) + FastMath.exp(logRates + logLater)) / 2;
  }

  private int earlier(Part part) {
    return Math.max(edges[part.change + 1] - part.h, edges[part.change]);
  }

  private int later(Part part) {
    return Math.min(edges[part.change + 1] + part.h, edges[part.change + 2]);
  }
}
