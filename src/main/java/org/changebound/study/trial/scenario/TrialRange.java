package org.changebound.study.trial.scenario;

import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/** Consecutive trials of a scenario. They are numbered from 0. */
public record TrialRange(Scenario scenario, long seed, Sampling sampling, long first, long count) {
  public Trials open(boolean solving, Heartbeat heartbeat) {
    return scenario.open(this, solving, heartbeat);
  }

  /** For an estimator that is told the prior. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }
}
