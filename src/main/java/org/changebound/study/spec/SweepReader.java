package org.changebound.study.spec;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Caller;
import org.changebound.base.ErrorMessages;
import org.changebound.base.InputException;
import org.changebound.base.Setting;
import org.changebound.model.Model;
import org.changebound.model.ModelLimits;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/** Spells out the points of a study from its model and sweep blocks. */
final class SweepReader {
  private static final List<String> SCENARIO_KEYS =
      List.of("rates", "at", "size", "scale", "generator");

  private final Caller caller;
  private final ConfigEntry study;
  private final ConfigEntry model;
  private final Optional<ConfigEntry> sweep;
  private final Map<Axis, List<ConfigEntry>> values = new LinkedHashMap<>();

  SweepReader(ConfigEntry study, Caller caller) {
    this.caller = caller;
    this.study = study;
    model =
        withNoKeyOfAScenario(
                study.required(
                    "model",
                    "model { length = 80, alpha = [3, 6], beta = 0.2 }; or add scenarios, as in: "
                        + ScenariosReader.EXAMPLE))
            .block(List.of("length", "tau", "alpha", "beta", "changes"));
    List<String> keys = Axis.OF_A_MODEL.stream().map(Axis::key).toList();
    sweep = study.optional("sweep").map(block -> withNoKeyOfAScenario(block).block(keys));
    for (Axis axis : Axis.OF_A_MODEL) {
      swept(axis.key())
          .ifPresent(
              setting -> values.put(axis, SweepValues.of(setting, value -> numberOn(axis, value))));
    }
  }

  /** The first is the one to plot along: SNR if that has several values. */
  List<Axis> axes() {
    return values.entrySet().stream()
        .sorted(Comparator.comparing(axis -> axis.getValue().size() == 1))
        .map(Map.Entry::getKey)
        .toList();
  }

  List<Point> points() {
    List<List<ConfigEntry>> axes = axes().stream().map(values::get).toList();
    if (SweepValues.gridSize(axes) > SweepValues.MAX_POINTS) {
      throw SweepValues.tooMany(sweep.orElseThrow());
    }
    List<Point> points = new ArrayList<>();
    Set<Model> seen = new HashSet<>();
    for (List<ConfigEntry> chosen : SweepValues.grid(axes)) {
      Map<Axis, Double> at = new HashMap<>();
      Map<String, Object> swept = new TreeMap<>();
      for (ConfigEntry value : chosen) {
        var axis = new Axis(value.key());
        at.put(axis, numberOn(axis, value).doubleValue());
        swept.put(axis.key(), value.number());
      }
      Model built = modelAt(at);
      if (!seen.add(built)) {
        throw sweep.orElseThrow().error("the sweep holds the same point twice. Remove the repeat.");
      }
      points.add(new Point(new PriorScenario(built), "", swept));
    }
    return List.copyOf(points);
  }

  private static ConfigEntry withNoKeyOfAScenario(ConfigEntry block) {
    for (String key : SCENARIO_KEYS) {
      if (block.optional(key).isPresent()) {
        throw block
            .required(key, key)
            .error(
                "'%s' belongs to a scenario: a model draws its rates and places from a prior, and has Poisson counts. In place of model, write: %s"
                    .formatted(key, ScenariosReader.EXAMPLE));
      }
    }
    return block;
  }

  /** Adds to a model's error the place of the setting that caused it. */
  InputException locate(InputException fault) {

    return swept(fault.key())
        .or(() -> model.optional(fault.key()))
        .or(() -> study.optional(fault.key()))
        .orElse(model)
        .error(ErrorMessages.describe(fault));
  }

  private Optional<ConfigEntry> swept(String key) {
    return sweep.flatMap(block -> block.optional(key));
  }

  private Model modelAt(Map<Axis, Double> at) {
    int length =
        at.containsKey(Axis.LENGTH)
            ? at.get(Axis.LENGTH).intValue()
            : size(model.required("length", "length = 80"));
    double beta =
        at.containsKey(Axis.BETA)
            ? at.get(Axis.BETA)
            : model.required("beta", "beta = 0.2").number();
    Optional<Integer> tau =
        Optional.ofNullable(at.get(Axis.TAU))
            .map(Double::intValue)
            .or(() -> model.optional("tau").map(SweepReader::size));
    List<Double> alpha = alphaAt(at.get(Axis.SNR_DB));
    try {
      return tau.isPresent()
          ? new Model(length, tau.get(), alpha, beta)
          : Model.of(length, alpha, beta);
    } catch (InputException e) {
      throw locate(e);
    }
  }

  private List<Double> alphaAt(@Nullable Double snrDb) {
    ConfigEntry alpha = model.required("alpha", "alpha = [3, 6]");
    Optional<ConfigEntry> changes = model.optional("changes");
    int count = changes.map(setting -> (int) setting.whole(1, ModelLimits.MAX_CHANGES)).orElse(1);
    List<Double> given = alpha.items().stream().map(ConfigEntry::number).toList();
    if (snrDb != null) {
      if (given.size() != 1) {
        throw alpha.error(
            caller.say(
                "with an snr-db sweep, alpha is the first rate's alone. Write alpha = 3 and changes = K, or remove the sweep (%s).",
                Setting.SET.of("sweep=null")));
      }
      double growth = 1 + FastMath.pow(10, snrDb / 20);
      List<Double> grown =
          Stream.iterate(given.get(0), shape -> shape * growth).limit(count + 1L).toList();
      if (grown.get(0) <= ModelLimits.MAX_ALPHA && grown.get(count) > ModelLimits.MAX_ALPHA) {
        throw alpha.error(
            "each alpha must be at most 1e7, but the last is %s. Each change multiplies alpha by 1 + 10^(snr-db/20), so lower the SNR."
                .formatted(Text.exact(grown.get(count))));
      }
      return grown;
    }
    if (!alpha.isList() && changes.isPresent()) {
      return Collections.nCopies(count + 1, given.get(0));
    }
    if (changes.isPresent() && given.size() != count + 1) {
      throw changes
          .get()
          .error(
              "changes is %s, so alpha needs %s values, but has %s."
                  .formatted(count, count + 1, given.size()));
    }
    return given;
  }

  private static int size(ConfigEntry setting) {
    return (int) setting.whole(1, Model.MAX_LENGTH);
  }

  private static BigDecimal numberOn(Axis axis, ConfigEntry value) {
    return axis.equals(Axis.LENGTH) || axis.equals(Axis.TAU)
        ? BigDecimal.valueOf(size(value))
        : value.decimal();
  }
}
