package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.Map;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.text.Json;

/** Series from a user's generator, which is offered by name as an estimator is. */
@JsonTypeName("generated")
public record GeneratedScenario(String generator, Map<String, Object> options) implements Scenario {
  public static final String NOT_REPEATABLE =
      "the generator gave another series when it was sent the same seed again. Let it draw all its random numbers from \"seed\".";

  // A guess, as its cost is not known before it runs.
  private static final long STEPS = 40_000;

  static GeneratedScenario read(ConfigEntry scenario) {
    return new GeneratedScenario(
        scenario.required("generator", "generator = mine").text(),
        scenario.without("generator").plainValues());
  }

  @Override
  public String key() {
    return "generator " + generator + " " + Json.compact(options);
  }

  @Override
  public Optional<Shape> shape() {
    return Optional.empty();
  }

  @Override
  public long steps() {
    return STEPS;
  }

  @Override
  public Optional<String> usersGenerator() {
    return Optional.of(generator);
  }

  @Override
  public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
    return range.generators().open(this, range, heartbeat);
  }
}
