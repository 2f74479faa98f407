package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.text.Text;

/**
 * Given rates, with changes at given places, or with none.
 *
 * @param at the last sample of each segment but the last
 */
@JsonTypeName("fixed")
public record FixedScenario(GivenRates series, List<Integer> at) implements Scenario {

  static FixedScenario read(ConfigEntry scenario) {
    GivenRates series = GivenRates.read(scenario, "at");
    int changes = series.shape().changes();
    List<Integer> at = new ArrayList<>();
    for (ConfigEntry item : scenario.optional("at").map(ConfigEntry::items).orElse(List.of())) {
      int place = (int) item.whole(1, series.length() - 1);
      if (!at.isEmpty() && place <= at.get(at.size() - 1)) {
        throw item.error(
            "the places in at must rise, but %s follows %s."
                .formatted(place, at.get(at.size() - 1)));
      }
      at.add(place);
    }
    if (at.size() != changes) {
      throw scenario
          .optional("at")
          .orElse(scenario)
          .error(
              "%s has %s, and so needs %s in at, but has %s. Give the last sample of each segment but the last, as in rates = [2, 4], at = [50]; or tau, for random places."
                  .formatted(
                      scenario.key(),
                      Text.count(changes + 1, "rate"),
                      Text.count(changes, "place"),
                      at.size()));
    }
    return new FixedScenario(series, List.copyOf(at));
  }

  @Override
  public String key() {
    return "fixed " + series.key() + " at " + Text.listed(at.stream());
  }

  @Override
  public Optional<Shape> shape() {
    return Optional.of(series.shape());
  }

  @Override
  public long steps() {
    return series.steps();
  }

  @Override
  public Optional<String> whyNoBest() {
    return Optional.of("the places are fixed: none exists, since a method could just name them");
  }

  @Override
  public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
    return new GivenRatesSampler(range, series, (change, previous, random) -> at.get(change));
  }
}
