package org.changebound.study.trial.scenario;

import org.changebound.base.Heartbeat;

/** The users' generators that this machine was offered. */
@FunctionalInterface
public interface Generators {
  Generators NONE =
      (scenario, range, heartbeat) -> {
        throw new IllegalStateException("no generator was offered");
      };

  Trials open(GeneratedScenario scenario, TrialRange range, Heartbeat heartbeat);
}
