package org.changebound.study.trial.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.List;
import org.changebound.study.config.ConfigEntry;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * What the scenarios with given rates share: the length, the rates and the noise.
 *
 * @param size of negative binomial counts, whose variance is rate + rate^2 / size; null for Poisson
 *     ones
 */
public record GivenRates(int length, List<Double> rates, @Nullable Double size) {
  static final List<String> SWEPT = List.of("scale", "size");
  // Keeps every count that can be drawn within an int.
  private static final double MAX_RATE = 1e7;
  // For drawing a sample, and for what a quick estimator then does with it.
  private static final long STEPS_PER_SAMPLE = 100;

  /** Refuses every key but its own and the one that gives the places. */
  static GivenRates read(ConfigEntry scenario, String placesKey) {
    scenario.block(List.of("length", "rates", placesKey, "size", "scale"));
    int length = (int) scenario.required("length", "length = 100").whole(2, Scenario.MAX_LENGTH);
    ConfigEntry given = scenario.required("rates", "rates = [2, 4]");
    int most = Math.min(length, Scenario.MAX_CHANGES + 1);
    if (given.items().isEmpty() || given.items().size() > most) {
      throw given.error(
          "rates needs one value for each segment, from 1 to %s, but has %s."
              .formatted(Text.grouped(most), Text.grouped(given.items().size())));
    }
    double scale = scenario.optional("scale").map(each -> each.number(1e-9, 1e9)).orElse(1.0);
    Double size = scenario.optional("size").map(each -> each.number(0.001, 1e9)).orElse(null);
    List<Double> rates =
        given.items().stream().map(rate -> scale * rate.number(0, MAX_RATE)).toList();
    double highest = Collections.max(rates);
    double limit = MAX_RATE * Math.min(1, requireNonNullElse(size, 1.0));
    if (highest > limit) {
      throw given.error(
          "a rate of %s is past the limit of %s counts a sample. Lower the rates or their scale%s."
              .formatted(
                  Text.brief(highest),
                  Text.brief(limit),
                  limit < MAX_RATE ? ", or raise size" : ""));
    }
    return new GivenRates(length, rates, size);
  }

  String key() {
    return length
        + " "
        + Text.listed(rates.stream().map(Text::exact))
        + " "
        + (size == null ? "poisson" : Text.exact(size));
  }

  Scenario.Shape shape() {
    return new Scenario.Shape(length, rates.size() - 1);
  }

  long steps() {
    return STEPS_PER_SAMPLE * length;
  }
}
