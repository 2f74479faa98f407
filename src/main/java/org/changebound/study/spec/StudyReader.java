package org.changebound.study.spec;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Text;

/** Checks a study block and turns it into a {@link Study}. */
final class StudyReader {
  static final long DEFAULT_TRIALS = 100_000;
  static final long MAX_TRIALS = 100_000_000_000_000L;
  private static final long MAX_MEANS = 200_000;
  static final List<String> KEYS =
      List.of(
          "name model scenarios sweep estimators measures margin compare-to on-failure bounds certified-budget trials precision sampling averaging seed"
              .split(" "));

  private StudyReader() {}

  /** What differs between the two kinds of study. */
  private record Layout(
      List<Axis> axes, List<Point> points, List<Bound> bounds, List<String> usualMeasures) {}

  static Study read(ConfigEntry study, String defaultName, Estimators estimators, Caller caller) {
    study.block(KEYS);
    Layout layout =
        study.optional("scenarios").isPresent()
            ? ofScenarios(study, caller)
            : ofModel(study, caller);
    List<EstimatorSpec> specs = EstimatorsReader.read(study, estimators, layout.points);
    MeasureChoice measures = measures(study, layout.usualMeasures, specs);
    if (specs.isEmpty() && !measures.names().isEmpty()) {
      throw study.error(
          "the study has no estimator to measure. List one, as in: estimators = [pelt]");
    }
    if (specs.isEmpty() && layout.bounds.isEmpty()) {
      throw study.error("the study has no estimators and no bounds. List at least one of either.");
    }
    String name = study.optional("name").map(ConfigEntry::text).orElse(defaultName);
    var read =
        new Study(
            name,
            layout.axes,
            layout.points,
            specs,
            measures,
            layout.bounds,
            study
                .optional("certified-budget")
                .map(at -> budget(at, layout.bounds))
                .orElse(Study.USUAL_BUDGET),
            study
                .optional("trials")
                .map(trials -> trials.whole(1, MAX_TRIALS))
                .orElse(DEFAULT_TRIALS),
            study.optional("precision").map(StudyReader::precision).orElse(null),
            choice(study, "sampling", List.of(Sampling.values()), Sampling::label),
            choice(study, "averaging", List.of(Averaging.values()), Averaging::label),
            study
                .optional("seed")
                .map(seed -> seed.whole(Long.MIN_VALUE, Long.MAX_VALUE))
                .orElse(1L),
            definition(study, name));
    long means =
        IntStream.range(0, layout.points.size())
            .mapToObj(read::planAt)
            .mapToLong(
                plan ->
                    plan.tracks().stream()
                        .filter(track -> track.versus() == null)
                        .mapToLong(plan::means)
                        .sum())
            .sum();
    if (!measures.names().isEmpty() && means > MAX_MEANS) {
      throw study
          .optional("measures")
          .orElse(study)
          .error(
              "the study has %s values to measure, past the limit of %s. Split it, or name only measures of the whole series, as in: measures = [right-count, f1, hausdorff]"
                  .formatted(Text.grouped(means), Text.grouped(MAX_MEANS)));
    }
    return read;
  }

  private static Layout ofModel(ConfigEntry study, Caller caller) {
    var sweep = new SweepReader(study, caller);
    List<Point> points = sweep.points();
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
    return new Layout(sweep.axes(), points, bounds, List.of());
  }

  private static Layout ofScenarios(ConfigEntry study, Caller caller) {
    if (study.optional("model").isPresent()) {
      throw study
          .required("scenarios", "")
          .error(
              caller.say(
                  "a study has a model or scenarios, and not both. Remove one, as with %s.",
                  Setting.SET.of("model=null")));
    }
    String floors =
        "For the best possible errors, give a scenario tau in place of at; for the bounds, write a model in place of scenarios.";
    refuseWithScenarios(study, "bounds", entry -> !entry.items().isEmpty(), floors);
    refuseWithScenarios(study, "certified-budget", entry -> true, floors);
    for (String key : List.of("sampling", "averaging")) {
      refuseWithScenarios(
          study,
          key,
          entry -> !entry.text().equals("plain"),
          "For narrower intervals, raise trials.");
    }
    var scenarios = new ScenariosReader(study);
    List<Point> points = scenarios.points();
    // A generator need not give its rates.
    boolean generated =
        points.stream().anyMatch(point -> point.scenario().usersGenerator().isPresent());
    List<String> usual =
        MeasureRegistry.FOR_SCENARIOS.stream()
            .filter(name -> !(generated && name.equals(MeasureRegistry.SIGNAL_MSE.name())))
            .toList();
    return new Layout(scenarios.axes(), points, List.of(), usual);
  }

  private static void refuseWithScenarios(
      ConfigEntry study, String key, Predicate<ConfigEntry> needsAModel, String instead) {
    Optional<ConfigEntry> entry = study.optional(key).filter(needsAModel);
    if (entry.isPresent()) {
      throw entry
          .get()
          .error(
              "%s needs the prior of a model, which scenarios lack. Remove it. %s"
                  .formatted(entry.get().hocon(), instead));
    }
  }

  private static MeasureChoice measures(
      ConfigEntry study, List<String> usual, List<EstimatorSpec> specs) {
    Optional<ConfigEntry> named = study.optional("measures");
    named.ifPresent(SweepValues::listed);
    return new MeasureChoice(
        named.map(list -> distinct(list, name -> MeasureRegistry.named(name).name())).orElse(usual),
        study
            .optional("margin")
            .map(margin -> (int) margin.whole(0, Scenario.MAX_LENGTH))
            .orElse(MeasureChoice.NONE.margin()),
        study.optional("compare-to").map(name -> reference(name, specs)).orElse(null),
        choice(study, "on-failure", List.of(false, true), counts -> counts ? "count" : "stop"));
  }

  private static int reference(ConfigEntry name, List<EstimatorSpec> specs) {
    List<Integer> meant = Study.called(name.text(), specs);
    if (specs.size() < 2) {
      throw name.error(
          "compare-to needs two estimators or more. List another, or remove compare-to.");
    }
    if (meant.isEmpty()) {
      throw name.error(
          "compare-to must name one of the study's estimators, and '%s' is none. %s"
              .formatted(
                  Text.clipped(name.text()),
                  Text.suggest(name.text(), specs.stream().map(EstimatorSpec::title).toList())));
    }
    if (meant.size() > 1) {
      throw name.error(
          "compare-to must name one estimator, but '%s' stands for several. Write one of these, in quotes: %s."
              .formatted(
                  name.text(),
                  Text.few(meant, index -> ConfigUtil.quoteString(specs.get(index).title()))));
    }
    return meant.get(0);
  }

  private static <T> List<T> distinct(ConfigEntry list, Function<String, T> parser) {
    List<T> values = new ArrayList<>();
    for (ConfigEntry item : list.items()) {
      T value = item.parsed(parser);
      if (values.contains(value)) {
        throw item.error(
            "'" + item.text() + "' is listed twice in " + list.key() + ". Remove one.");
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
          .ifPresent(
              setting ->
                  text.append("  ").append(setting.hocon().replace("\n", "\n  ")).append('\n'));
    }
    return text.append("}\n").toString();
  }
}
