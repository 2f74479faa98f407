package org.changebound.study.trial.scenario;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.changebound.model.Model;

/**
 * The prior, tilted by rate / (beta + length) of one segment. That is the variance of the rate if
 * the changes are told, so this law draws the series that carry the rate's error.
 */
final class ShortSegment {
  private final Model model;
  private final int segment;
  // The step that sets the segment's length. For the last segment, a longer step shortens it.
  private final int step;
  private final UniformRandomProvider random;
  private final ContinuousSampler rates;
  private final double meanRate;
  private final double[] harmonic;

  /** The sums of 1 / (beta + length) up to each length, which a model's segments share. */
  static double[] harmonicSums(Model model) {
    double[] sums = new double[model.length() + 1];
    for (int length = 1; length < sums.length; length++) {
      sums[length] = sums[length - 1] + 1 / (model.beta() + length);
    }
    return sums;
  }

  ShortSegment(Model model, int segment, double[] harmonicSums, UniformRandomProvider random) {
    this.model = model;
    this.segment = segment;
    this.random = random;
    step = Math.min(segment, model.changes() - 1);
    rates = GammaSamplers.of(random, model.alpha().get(segment) + 1, model.beta());
    meanRate = model.alpha().get(segment) / model.beta();
    harmonic = harmonicSums;
  }

  void redraw(double[] drawnRates, int[] steps) {
    drawnRates[segment] = rates.sample();
    int shortest = shortest(steps);
    double level = harmonic[shortest - 1] + random.nextDouble() * total(shortest);
    int found = Arrays.binarySearch(harmonic, shortest, shortest + model.tau() - 1, level);
    int beyond = (found < 0 ? -found - 1 : found) - shortest;
    steps[step] = segment == step ? 1 + beyond : model.tau() - beyond;
  }

  /** This law's density over the prior's. */
  double ratio(double[] drawnRates, int[] steps) {
    int shortest = shortest(steps);
    int length = segment == step ? steps[step] : shortest + model.tau() - steps[step];
    return drawnRates[segment]
        * model.tau()
        / (meanRate * (model.beta() + length) * total(shortest));
  }

  /** The least of the tau lengths that the other steps leave open. */
  private int shortest(int[] steps) {
    if (segment == step) {
      return 1;
    }
    int left = model.length() - model.tau();
    for (int k = 0; k < step; k++) {
      left -= steps[k];
    }
    return left;
  }

  private double total(int shortest) {
    return harmonic[shortest + model.tau() - 1] - harmonic[shortest - 1];
  }
}
