package org.changebound.study.trial.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;

/**
 * Importance sampling of the rare series in which a change is hard to see.
 *
 * <p>Half the trials stay as drawn from the prior, which bounds every weight by 2. The others take
 * one pair of neighbouring segments and pull their rates together. An error of h samples needs
 * rho^h to be large. As a function of the first rate's share p of their sum S, rho^h is close to
 * (4p(1-p))^(hS/4), which turns p's Beta prior into another Beta; h comes from a ladder, densest at
 * the small h that matter at high SNR.
 *
 * <p>The largest errors come when one of the two segments is so short that it is missed, and the
 * rest looks as much like one rate's prior as the other's. So each of these is also done, on the
 * toss of a coin: a step is made very short or very long, and S is lowered to the level at which
 * the two priors cross.
 */
final class RareErrorProposal implements Proposal {
  // Past this the weight's exponent would lose digits, and a stronger pull finds nothing new.
  static final double MAX_PULL = 1e9;

  private record Rung(
      double pull, double logScale, ContinuousSampler first, ContinuousSampler second) {}

  /** The lowering is the factor on S: the two shapes' logarithmic mean over their mean. */
  private record Pair(double shape, double lowering, Rung[] ladder) {}

  private final UniformRandomProvider random;
  private final int tau;
  private final double beta;
  private final Pair[] pairs;
  private final ExtremeSteps extremeSteps;

  RareErrorProposal(Model model, UniformRandomProvider random) {
    this.random = random;
    tau = model.tau();
    beta = model.beta();
    extremeSteps = new ExtremeSteps(tau, random);
    pairs = new Pair[model.changes()];
    Arrays.setAll(pairs, k -> pair(model.alpha().get(k), model.alpha().get(k + 1)));
  }

  private Pair pair(double first, double second) {
    List<Rung> ladder = new ArrayList<>();
    for (double h = 0.5; h <= tau; h *= h < 3 ? 1.4 : 3) {
      double pull = Math.min(h * (first + second) / beta / 4, MAX_PULL);
      double logScale = Beta.logBeta(first, second) - Beta.logBeta(first + pull, second + pull);
      ladder.add(
          new Rung(
              pull,
              logScale,
              GammaSamplers.of(random, first + pull, 1),
              GammaSamplers.of(random, second + pull, 1)));
    }
    double halfLog = FastMath.log(second / first) / 2;
    return new Pair(
        first + second,
        halfLog == 0 ? 1 : FastMath.tanh(halfLog) / halfLog,
        ladder.toArray(Rung[]::new));
  }

  @Override
  public void redraw(double[] rates, int[] steps) {
    if (random.nextBoolean()) {
      spoil(random.nextInt(pairs.length), rates, steps);
    }
  }

  private void spoil(int chosen, double[] rates, int[] steps) {
    Pair pair = pairs[chosen];
    Rung rung = pair.ladder[random.nextInt(pair.ladder.length)];
    double first = rung.first.sample();
    double second = rung.second.sample();
    double sum = (random.nextBoolean() ? pair.lowering : 1) * (rates[chosen] + rates[chosen + 1]);
    if (first + second > 0) {
      rates[chosen] = sum * (first / (first + second));
      rates[chosen + 1] = sum * (second / (first + second));
    }
    extremeSteps.redraw(chosen, steps);
  }

  @Override
  public double finish(double[] rates, int[] steps, int[] counts) {
    double ratios = 0;
    for (int k = 0; k < pairs.length; k++) {
      Pair pair = pairs[k];
      double sum = Math.max(rates[k] + rates[k + 1], Double.MIN_NORMAL);
      double logLowered =
          -pair.shape * FastMath.log(pair.lowering) - beta * sum * (1 / pair.lowering - 1);
      double logSum = logWithCoin(logLowered);
      double logShares = FastMath.log(rates[k] / sum * (rates[k + 1] / sum));
      double ladder = 0;
      for (Rung rung : pair.ladder) {
        ladder += FastMath.exp(rung.pull * logShares + rung.logScale + logSum);
      }
      ratios +=
          ladder
              / pair.ladder.length
              * extremeSteps.ratio(k, steps)
              * extremeSteps.ratio(k + 1, steps);
    }
    return 2 / (1 + ratios / pairs.length);
  }

  /** ln((1 + ratio) / 2), from ln(ratio). */
  private static double logWithCoin(double logRatio) {
    return Math.max(logRatio, 0) + FastMath.log((1 + FastMath.exp(-Math.abs(logRatio))) / 2);
  }
}
