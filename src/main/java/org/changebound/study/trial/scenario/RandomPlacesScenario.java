package org.changebound.study.trial.scenario;

import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.Optional;
import org.changebound.base.Heartbeat;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.exact.KnownRatesSolver;
import org.changebound.study.estimator.exact.PlaceSolver;
import org.changebound.text.Text;

/**
 * Given rates, with places from the paper's prior: each change comes 1 to tau samples after the one
 * before.
 */
@JsonTypeName("random-places")
public record RandomPlacesScenario(GivenRates series, int tau) implements Scenario {
  // Each takes 8 bytes on every worker.
  private static final long MAX_STATES = 5_000_000;

  static RandomPlacesScenario read(ConfigEntry scenario) {
    ConfigEntry tau = scenario.required("tau", "tau = 25");
    if (scenario.optional("at").isPresent()) {
      throw tau.error("at fixes the places, and tau draws them at random. Give one of them.");
    }
    GivenRates series = GivenRates.read(scenario, "tau");
    int changes = series.shape().changes();
    if (changes == 0) {
      throw tau.error("one rate has no change to place. Drop tau, or give two rates or more.");
    }
    int longest = (series.length() - 1) / changes;
    if (tau.whole(1, MAX_LENGTH) > longest) {
      throw tau.error(
          "tau must be from 1 to %s, so that K*tau <= T-1 with K=%s and T=%s, but is %s."
              .formatted(longest, changes, series.length(), tau.text()));
    }
    return new RandomPlacesScenario(series, (int) tau.whole(1, longest));
  }

  @Override
  public String key() {
    return "random " + series.key() + " tau " + tau;
  }

  @Override
  public Optional<Shape> shape() {
    return Optional.of(series.shape());
  }

  @Override
  public long steps() {
    return series.steps() + 10 * Math.min(states(), MAX_STATES);
  }

  @Override
  public Optional<String> whyNoBest() {
    if (series.size() != null) {
      return Optional.of("the counts are not Poisson");
    }
    return states() > MAX_STATES
        ? Optional.of("K*K*tau/2 is past the limit of " + Text.grouped(MAX_STATES))
        : Optional.empty();
  }

  @Override
  public PlaceSolver placeSolver(long expectedSeries, Heartbeat heartbeat) {
    return new KnownRatesSolver(series.rates(), tau);
  }

  @Override
  public Trials open(TrialRange range, boolean solving, Heartbeat heartbeat) {
    return new GivenRatesSampler(
        range, series, (change, previous, random) -> previous + 1 + random.nextInt(tau));
  }

  private long states() {
    return KnownRatesSolver.states(series.shape().changes(), tau);
  }
}
