package org.changebound.study.trial.scenario;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.changebound.study.config.ConfigEntry;

/** Every kind of scenario. Study files, the store and remote workers follow this list. */
public final class Scenarios {
  /**
   * One kind that {@code scenarios} can list.
   *
   * @param marker the key that tells it from the kinds after it
   * @param takes whether a swept key is one of its own
   * @param reader of its block, without the name and with one value of each swept key
   */
  public record Kind(
      Class<? extends Scenario> type,
      String marker,
      Predicate<String> takes,
      Function<ConfigEntry, Scenario> reader) {}

  public static final List<Kind> KINDS =
      List.of(
          new Kind(GeneratedScenario.class, "generator", key -> true, GeneratedScenario::read),
          new Kind(
              RandomPlacesScenario.class,
              "tau",
              GivenRates.SWEPT::contains,
              RandomPlacesScenario::read),
          new Kind(FixedScenario.class, "rates", GivenRates.SWEPT::contains, FixedScenario::read));

  private Scenarios() {}

  /** With the paper's, which a study gives as its {@code model}. */
  public static List<Class<?>> types() {
    return Stream.<Class<?>>concat(Stream.of(PriorScenario.class), KINDS.stream().map(Kind::type))
        .toList();
  }
}
