package org.changebound.study.trial.scenario;

import org.changebound.base.Heartbeat;

/** Consecutive trials of a scenario. They are numbered from 0. */
public record TrialRange(
    Scenario scenario,
    long seed,
    Sampling sampling,
    long first,
    long count,
    Generators generators) {

  public Trials open(boolean solving, Heartbeat heartbeat) {
    return scenario.open(this, solving, heartbeat);
  }

  /** The rest of the range, from one of its trials on. */
  public TrialRange from(long trial) {
    return new TrialRange(scenario, seed, sampling, trial, end() - trial, generators);
  }

  public long end() {
    return first + count;
  }

  /**
   * The seeds that users' estimators get. They have no link to the series' own streams, or to a
   * generator's seeds.
   */
  public TrialSeeds estimatorSeeds() {
    return new TrialSeeds(new TrialStream(seed, "estimators on " + scenario.key()));
  }

  public TrialSeeds generatorSeeds() {
    return new TrialSeeds(new TrialStream(seed, scenario.key()));
  }
}
