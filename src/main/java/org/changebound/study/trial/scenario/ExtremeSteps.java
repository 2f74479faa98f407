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

  /** Makes the segment on one side of a change very short, as far as one step can. */
  void shortenOneSide(int change, int[] steps) {
    int distance = shortDistance();
    if (random.nextBoolean()) {
      steps[change] = distance;
    } else if (change + 1 < steps.length) {
      steps[change + 1] = distance;
    } else {
      steps[change] = tau + 1 - distance;
    }
  }

  /** The steps' chance after {@link #shortenOneSide}, over their chance under the prior. */
  double oneSideRatio(int change, int[] steps) {
    double before = steps[change];
    double after = change + 1 < steps.length ? steps[change + 1] : tau + 1 - before;
    return (tau + 1) / 2.0 * (1 / (before * (before + 1)) + 1 / (after * (after + 1)));
  }

  /** A step that lies a short distance from either end of 1..tau. */
  private int extremeStep() {
    int distance = shortDistance();
    return random.nextBoolean() ? distance : tau + 1 - distance;
  }

  /** A d from 1 to tau, with a chance in proportion to 1/(d(d+1)). */
  private int shortDistance() {
    return (int) Math.min(tau, 1 / (1 - random.nextDouble() * tau / (tau + 1)));
  }
}
