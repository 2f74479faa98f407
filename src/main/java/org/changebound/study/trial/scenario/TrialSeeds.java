package org.changebound.study.trial.scenario;

/**
 * A seed of 31 bits for each trial, which every language can take. It is a keyed permutation of the
 * trial's number, so no seed comes twice in the first 2^31 trials.
 */
public final class TrialSeeds {
  private static final int ROUNDS = 4;
  private static final int ODD_MULTIPLIER = 0x7feb352d;

  private final int[] keys;

  TrialSeeds(TrialStream stream) {
    stream.startTrial(0);
    keys = stream.ints(ROUNDS).toArray();
  }

  public int of(long trial) {
    int seed = (int) trial;
    for (int key : keys) {
      seed = ((seed + key) * ODD_MULTIPLIER) & Integer.MAX_VALUE;
      seed ^= seed >>> 15;
    }
    return seed;
  }
}
