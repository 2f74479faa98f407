package org.changebound.study.spec;

import java.util.Map;
import org.changebound.model.Model;
import org.changebound.study.trial.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * One scenario of a study, at one value of each swept key.
 *
 * @param name the scenario's; empty for a model
 * @param swept each a Double, or else a text. A key that does not apply to the scenario is absent.
 */
public record Point(Scenario scenario, String name, Map<String, Object> swept) {

  /** For what only a scenario with a prior has. */
  public Model model() {
    return scenario.prior().orElseThrow();
  }

  /** The SNR that a model was made from, if any. */
  public @Nullable Double snrDb() {
    return scenario.prior().isPresent() ? (Double) swept.get(Axis.SNR_DB.key()) : null;
  }
}
