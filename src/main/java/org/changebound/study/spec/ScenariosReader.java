package org.changebound.study.spec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.trial.scenario.Scenarios;
import org.changebound.text.Json;
import org.changebound.text.Text;

/** Spells out the points of a study from its scenarios and its sweep. */
final class ScenariosReader {
  static final String EXAMPLE =
      "scenarios = [{ name = step, length = 100, rates = [2, 4], at = [50] }]";
  private static final int MAX_SCENARIOS = 1000;
  private static final List<String> MODEL_KEYS = List.of("alpha", "beta", "changes", "snr-db");
  // A swept key is a column of measures.csv beside these, and a key of a scenario beside the last
  // two.
  private static final List<String> NEVER_SWEPT =
      List.of(
          "point scenario method options measure parameter versus value std_error low high trials seconds name generator"
              .split(" "));

  private record Listed(String name, Scenarios.Kind kind, ConfigEntry block) {}

  private final ConfigEntry study;
  private final List<Listed> scenarios = new ArrayList<>();
  // The keys with several values come first.
  private final List<List<ConfigEntry>> axes = new ArrayList<>();

  ScenariosReader(ConfigEntry study) {
    this.study = study;
    ConfigEntry list = study.required("scenarios", EXAMPLE);
    if (list.items().isEmpty() || list.items().size() > MAX_SCENARIOS) {
      throw list.error(
          "scenarios must list from 1 to %s, as in: %s"
              .formatted(Text.grouped(MAX_SCENARIOS), EXAMPLE));
    }
    list.items().forEach(item -> scenarios.add(listed(item)));
    study
        .optional("sweep")
        .ifPresent(
            sweep -> sweep.keys().forEach(key -> axes.add(valuesOf(sweep.required(key, key)))));
    axes.sort(Comparator.comparing(values -> values.size() == 1));
  }

  List<Axis> axes() {
    return axes.stream().map(values -> new Axis(values.get(0).key())).toList();
  }

  /** Each scenario in turn, over the swept keys that are its own. */
  List<Point> points() {
    List<Point> points = new ArrayList<>();
    for (Listed scenario : scenarios) {
      List<List<ConfigEntry>> own =
          axes.stream().filter(values -> scenario.kind.takes().test(values.get(0).key())).toList();
      if (points.size() + SweepValues.gridSize(own) > SweepValues.MAX_POINTS) {
        throw SweepValues.tooMany(study.required("sweep", ""));
      }
      for (List<ConfigEntry> chosen : SweepValues.grid(own)) {
        ConfigEntry block = scenario.block;
        Map<String, Object> swept = new TreeMap<>();
        for (ConfigEntry value : chosen) {
          block = block.with(value);
          swept.put(value.key(), shown(value.plainValue()));
        }
        points.add(new Point(scenario.kind.reader().apply(block), scenario.name, swept));
      }
    }
    return List.copyOf(points);
  }

  private Listed listed(ConfigEntry item) {
    if (!item.isBlock()) {
      throw item.error("each scenario is a block in braces, as in: " + EXAMPLE);
    }
    String name =
        item.optional("name").map(ConfigEntry::label).orElse("scenario " + (scenarios.size() + 1));
    if (scenarios.stream().anyMatch(earlier -> earlier.name.equals(name))) {
      throw item.error("two scenarios are named '" + name + "'. Rename one.");
    }
    ConfigEntry block = item.without("name").called("the scenario '" + name + "'");

    for (String key : block.optional("generator").isPresent() ? List.<String>of() : MODEL_KEYS) {
      if (block.optional(key).isPresent()) {
        throw block
            .required(key, key)
            .error(
                "'%s' belongs to a model, and a scenario has given rates. Write them, as in %s; or write a model in place of scenarios."
                    .formatted(key, EXAMPLE));
      }
    }
    Scenarios.Kind kind =
        Scenarios.KINDS.stream()
            .filter(each -> block.optional(each.marker()).isPresent())
            .findFirst()
            .orElse(Scenarios.KINDS.get(Scenarios.KINDS.size() - 1));
    return new Listed(name, kind, block);
  }

  private List<ConfigEntry> valuesOf(ConfigEntry setting) {
    String key = setting.key();
    if (NEVER_SWEPT.contains(key)) {
      throw setting.error(
          "'%s' cannot be swept, since the results use that name. Call the option otherwise."
              .formatted(key));
    }
    for (Listed scenario : scenarios) {
      // It would look as if that scenario were swept too.
      if (!scenario.kind.takes().test(key) && scenario.block.optional(key).isPresent()) {
        throw setting.error(
            "the %s of %s cannot be swept. List one scenario for each value."
                .formatted(key, scenario.block.key()));
      }
    }
    if (scenarios.stream().noneMatch(scenario -> scenario.kind.takes().test(key))) {
      throw setting.error(
          "these scenarios cannot be swept over '%s'. A sweep of scenarios takes scale, which multiplies every rate, size, and a generator's options. For a grid of an estimator's option, write { name = pelt, penalty = [5, 10] } among the estimators."
              .formatted(key));
    }
    List<ConfigEntry> values = SweepValues.of(setting, ConfigEntry::decimal);
    if (values.stream().map(value -> shown(value.plainValue())).distinct().count()
        < values.size()) {
      throw setting.error(key + " holds the same value twice. Remove the repeat.");
    }
    return values;
  }

  private static Object shown(Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value instanceof String ? value : Json.compact(value);
  }
}
