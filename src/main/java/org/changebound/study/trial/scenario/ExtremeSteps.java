package org.changebound.study.trial.scenario;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Makes each step beside a change very short or very long, with the probability 1/2. The largest
 * errors come when a segment is so short that it is missed.
 */
record ExtremeSteps(int tau, UniformRandomProvider random) {
  void redraw(int change, int[] steps) {
    for (int k = change; k < Math.min(change + 2, steps.length); k++) {
      steps[k] = random.nextBoolean() ? extremeStep() : steps[k];
    }
  }

  /** A step's chance after the redraw, over its chance under the prior; 1 past the last step. */
  double ratio(int k, int[] steps) {
    if (k == steps.length) {
      return 1;
    }
    int step = steps[k];
    double mirrored = tau + 1 - step;
    return 0.5 + (tau + 1) / 4.0 * (1 / (step * (step + 1.0)) + 1 / (mirrored * (mirrored + 1)));
  }

  /** A step whose distance d from either end of 1..tau has a chance in proportion to 1/(d(d+1)). */
  private int extremeStep() {
    int distance = (int) Math.min(tau, 1 / (1 - random.nextDouble() * tau / (tau + 1)));
    return random.nextBoolean() ? distance : tau + 1 - distance;
  }
}
