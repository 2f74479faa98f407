package org.changebound.model;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Importance sampling of the rare draws in which neighbouring rates are nearly equal.
 *
 * <p>An error of h samples needs rho^h to be large. As a function of the share p of the first of
 * two rates with sum S, rho^h is close to (4p(1-p))^(hS/4), which turns p's Beta prior into another
 * Beta. Half the trials take one pair's share from such a Beta, for one h of a doubling ladder. The
 * other half stay as drawn from the prior, which bounds every weight by 2.
 *
 * <p>The largest errors come when one of the two segments is also so short that it can be missed,
 * so the same trials favour the shortest and the longest steps.
 */
final class NearRatesProposal {
  // Past this the weight's exponent would lose digits, and a stronger pull finds nothing new.
  private static final double MAX_PULL = 1e9;

  private record Component(
      int pair, double pull, double logScale, ContinuousSampler first, ContinuousSampler second) {}

  private final UniformRandomProvider random;
  private final int tau;
  private final Component[] components;

  NearRatesProposal(Model model, UniformRandomProvider random) {
    this.random = random;
    tau = model.tau();
    List<Component> all = new ArrayList<>();
    for (int pair = 0; pair < model.changes(); pair++) {
      double first = model.alpha().get(pair);
      double second = model.alpha().get(pair + 1);
      for (double h = 0.5; h <= model.tau(); h *= 2) {
        double pull = Math.min(h * (first + second) / model.beta() / 4, MAX_PULL);
        all.add(
            new Component(
                pair,
                pull,
                Beta.logBeta(first, second) - Beta.logBeta(first + pull, second + pull),
                GammaSamplers.of(random, first + pull, 1),
                GammaSamplers.of(random, second + pull, 1)));
      }
    }
    components = all.toArray(Component[]::new);
  }

  /** Turns rates and steps from the prior into a draw from the proposal, and returns its weight. */
  double redraw(double[] rates, int[] steps) {
    if (random.nextBoolean()) {
      Component chosen = components[random.nextInt(components.length)];
      double first = chosen.first.sample();
      double second = chosen.second.sample();
      if (first + second > 0) {
        double scale = (rates[chosen.pair] + rates[chosen.pair + 1]) / (first + second);
        rates[chosen.pair] = first * scale;
        rates[chosen.pair + 1] = second * scale;
      }
      for (int k = chosen.pair; k < Math.min(chosen.pair + 2, steps.length); k++) {
        steps[k] = random.nextBoolean() ? extremeStep() : steps[k];
      }
    }
    double densityRatios = 0;
    int pair = -1;
    double logShares = 0;
    double stepRatio = 1;
    for (Component component : components) {
      if (component.pair != pair) {
        pair = component.pair;
        double sum = Math.max(rates[pair] + rates[pair + 1], Double.MIN_NORMAL);
        logShares = FastMath.log(rates[pair] / sum * (rates[pair + 1] / sum));
        stepRatio =
            stepRatio(steps[pair]) * (pair + 1 < steps.length ? stepRatio(steps[pair + 1]) : 1);
      }
      densityRatios += stepRatio * FastMath.exp(component.pull * logShares + component.logScale);
    }
    return 2 / (1 + densityRatios / components.length);
  }

  /** A step whose distance d from either end of 1..tau has a chance in proportion to 1/(d(d+1)). */
  private int extremeStep() {
    int distance = (int) Math.min(tau, 1 / (1 - random.nextDouble() * tau / (tau + 1)));
    return random.nextBoolean() ? distance : tau + 1 - distance;
  }

  /** A step's chance under the proposal, over its chance under the prior. */
  private double stepRatio(int step) {
    double mirrored = tau + 1 - step;
    return 0.5 + (tau + 1) / 4.0 * (1 / (step * (step + 1.0)) + 1 / (mirrored * (mirrored + 1)));
  }
}
