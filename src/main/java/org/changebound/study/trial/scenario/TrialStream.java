package org.changebound.study.trial.scenario;

import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.changebound.model.Model;

/**
 * A generator that restarts, without allocating, at the stream keyed by (seed, scenario, trial).
 */
final class TrialStream extends XoRoShiRo128PlusPlus {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final long firstKey;
  private final long secondKey;

  TrialStream(long seed, Model model) {
    this(seed, keyOf(model));
  }

  TrialStream(long seed, String key) {
    this(seed, key.chars().asLongStream().reduce(0, TrialStream::absorb));
  }

  private TrialStream(long seed, long key) {
    super(0, 1);
    firstKey = absorb(key, seed);
    secondKey = absorb(seed, key);
  }

  /** A stream of the model's own. Its key is not the model's, so no study's seed gives it. */
  static TrialStream apartFromStudies(Model model) {
    return new TrialStream(0, absorb(keyOf(model), GOLDEN_RATIO));
  }

  private static long keyOf(Model model) {
    long key = absorb(absorb(model.length(), model.tau()), Double.doubleToLongBits(model.beta()));
    for (double shape : model.alpha()) {
      key = absorb(key, Double.doubleToLongBits(shape));
    }
    return key;
  }

  void startTrial(long trial) {
    state0 = mix(firstKey + trial * GOLDEN_RATIO);
    // An all-zero state would stay zero.
    state1 = mix(secondKey ^ state0) | 1;
    resetCachedState();
  }

  private static long absorb(long key, long value) {
    return mix(mix(key + GOLDEN_RATIO) ^ value);
  }

  /** Stafford's mixer 13, as in SplitMix64. */
  private static long mix(long z) {
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
