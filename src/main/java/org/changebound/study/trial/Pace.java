package org.changebound.study.trial;

import org.changebound.study.trial.scenario.Scenario;

/**
 * How long a track's trials take. A point's tracks of one pace share their tasks, and so their
 * series, and the two paces run apart, so that a slow method never holds up the built-in ones.
 */
public enum Pace {
  /** About as long as the scenario's steps say. */
  STEADY(4096),
  /** Any time at all, as with a user's code. */
  UNKNOWN(32);

  private static final long STEPS_PER_BATCH = 1_500_000;

  private final int largestBatch;

  Pace(int largestBatch) {
    this.largestBatch = largestBatch;
  }

  /** Part of the stored format: results change in their last digits if this does. */
  public int batchSize(Scenario scenario) {
    return (int)
        Math.max(1, Math.min(largestBatch, Long.highestOneBit(STEPS_PER_BATCH / scenario.steps())));
  }
}
