package org.changebound.study.spec;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.text.Text;

/** Checks a study block and turns it into a {@link Study}. */
final class StudyReader {
  private static final long DEFAULT_TRIALS = 100_000;
  private static final long MAX_TRIALS = 100_000_000_000_000L;
  private static final List<String> KEYS =
      List.of(
          "name model sweep estimators bounds certified-budget trials precision sampling averaging seed"
              .split(" "));

  private StudyReader() {}

  static Study read(ConfigEntry study, String defaultName, Estimators estimators, Caller caller) {
    study.block(KEYS);
    var sweep = new SweepReader(study, caller);
    List<Point> points = sweep.points();
    List<String> names =
        study
            .optional("estimators")
            .map(list -> distinct(list, name -> estimators.named(name).name()))
            .orElse(EstimatorRegistry.EXACT);
    Optional<List<Bound>> named =
        study.optional("bounds").map(list -> distinct(list, BoundRegistry::parse));
    for (Bound bound : named.orElse(List.of())) {
      try {
        points.forEach(point -> BoundRegistry.require(bound, point.model()));
      } catch (InputException e) {
        throw sweep.locate(e);
      }
    }
    List<Bound> bounds =
        named
            .map(BoundRegistry::inOrder)
            .orElseGet(() -> BoundRegistry.defaults(points.get(0).model()));
    if (names.isEmpty() && bounds.isEmpty()) {
      throw study.error("the study has no estimators and no bounds. List at least one of either.");
    }
    String name = study.optional("name").map(ConfigEntry::text).orElse(defaultName);
    return new Study(
        name,
        sweep.axes(),
        points,
        names,
        bounds,
        study.optional("certified-budget").map(at -> budget(at, bounds)).orElse(Study.USUAL_BUDGET),
        study.optional("trials").map(trials -> trials.whole(1, MAX_TRIALS)).orElse(DEFAULT_TRIALS),
        study.optional("precision").map(StudyReader::precision).orElse(null),
        choice(study, "sampling", List.of(Sampling.values()), Sampling::label),
        choice(study, "averaging", List.of(Averaging.values()), Averaging::label),
        study.optional("seed").map(seed -> seed.whole(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(1L),
        definition(study, name));
  }

  private static <T> List<T> distinct(ConfigEntry list, Function<String, T> parser) {
    List<T> values = new ArrayList<>();
    for (ConfigEntry item : list.items()) {
      String text = item.text();
      T value;
      try {
        value = parser.apply(text);
      } catch (InputException e) {
        throw item.error(ErrorMessages.describe(e));
      }
      if (values.contains(value)) {
        throw item.error("'" + text + "' is listed twice in " + list.key() + ". Remove one.");
      }
      values.add(value);
    }
    return List.copyOf(values);
  }

  private static double budget(ConfigEntry setting, List<Bound> bounds) {
    double budget = setting.number();
    try {
      return Study.checkBudget(setting.key(), budget, bounds);
    } catch (InputException e) {
      throw setting.error(ErrorMessages.describe(e));
    }
  }

  private static double precision(ConfigEntry setting) {
    double precision = setting.number();
    if (!(precision > 0 && precision < 1)) {
      throw setting.error(
          "precision must be between 0 and 1 (0.01 means 1%), but is " + setting.text() + ".");
    }
    return precision;
  }

  /** The first is the default. */
  private static <T> T choice(
      ConfigEntry study, String key, List<T> choices, Function<T, String> labeller) {
    List<String> labels = choices.stream().map(labeller).toList();
    String label = study.optional(key).map(ConfigEntry::text).orElse(labels.get(0));
    if (!labels.contains(label)) {
      throw study
          .required(key, "")
          .error("there is no " + key + " '" + label + "'. " + Text.suggest(label, labels));
    }
    return choices.get(labels.indexOf(label));
  }

  /** The study with the overrides laid over it, one key a line. */
  private static String definition(ConfigEntry study, String name) {
    var text = new StringBuilder("study {\n  name = " + ConfigUtil.quoteString(name) + "\n");
    for (String key : KEYS.subList(1, KEYS.size())) {
      study
          .optional(key)
          .ifPresent(setting -> text.append("  ").append(setting.hocon()).append('\n'));
    }
    return text.append("}\n").toString();
  }
}
