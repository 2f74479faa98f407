package org.changebound.study.spec;

import org.changebound.model.Model;
import org.changebound.study.trial.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/** One scenario of a study's sweep, with the SNR that it was made from, if any. */
public record Point(Scenario scenario, @Nullable Double snrDb) {
  /** For what only a scenario with a prior has. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }
}
