package org.changebound.study.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.changebound.study.config.ConfigEntry;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.Estimators;

/** Spells out the estimators of a study, with the grids of their options. */
final class EstimatorsReader {
  private static final int MAX_ESTIMATORS = 200;
  private static final String TOLD = "told-count";

  private final Estimators offered;
  private final List<Point> points;
  private final List<EstimatorSpec> specs = new ArrayList<>();

  private EstimatorsReader(Estimators offered, List<Point> points) {
    this.offered = offered;
    this.points = points;
  }

  /** What a study runs if it lists nothing. */
  static List<String> defaults(ConfigEntry study) {
    return study.optional("scenarios").isPresent()
        ? EstimatorRegistry.BASELINES
        : EstimatorRegistry.EXACT;
  }

  static List<EstimatorSpec> read(ConfigEntry study, Estimators offered, List<Point> points) {
    var reader = new EstimatorsReader(offered, points);
    study
        .optional("estimators")
        .orElseGet(() -> study.holding("estimators", defaults(study)))
        .items()
        .forEach(reader::add);
    return List.copyOf(reader.specs);
  }

  /** The study, with each of the names added to its estimators unless it is there. */
  static ConfigEntry including(ConfigEntry study, List<String> names) {
    ConfigEntry list =
        study.optional("estimators").orElseGet(() -> study.holding("estimators", defaults(study)));
    List<String> listed = list.items().stream().map(item -> nameOf(item).text()).toList();
    return study.with(
        list.followedBy(names.stream().filter(name -> !listed.contains(name)).toList()));
  }

  private static ConfigEntry nameOf(ConfigEntry item) {
    return item.isBlock()
        ? item.called("an estimator").required("name", "{ name = pelt, penalty = 10 }")
        : item;
  }

  private void add(ConfigEntry item) {
    String name = nameOf(item).text();
    StudyEstimator estimator = nameOf(item).parsed(offered::named);
    boolean builtIn = EstimatorRegistry.ALL.contains(estimator);
    ConfigEntry block =
        respelled(item.isBlock() ? item : item.holding(name, Map.of()), builtIn)
            .called("the estimator " + name);
    boolean told = isTold(estimator, block.optional(TOLD));
    Optional<String> label = block.optional("label").map(ConfigEntry::label);
    ConfigEntry options = block.without("name").without("label").without(TOLD);
    List<List<ConfigEntry>> axes =
        options.keys().stream().map(key -> SweepValues.listed(options.required(key, key))).toList();
    if (specs.size() + SweepValues.gridSize(axes) > MAX_ESTIMATORS && !axes.isEmpty()) {
      throw item.error(
          "with this grid of options, the study has more than the limit of "
              + MAX_ESTIMATORS
              + " estimators. List fewer values.");
    }
    for (List<ConfigEntry> chosen : SweepValues.grid(axes)) {
      ConfigEntry one = options;
      for (ConfigEntry value : chosen) {
        one = one.with(value);
      }
      for (Point point : points) {
        estimator.check(one, point.scenario());
      }
      Map<String, Object> shown = one.plainValues();
      shown
          .keySet()
          .removeIf(key -> label.isPresent() && options.required(key, key).items().size() == 1);
      String method = label.orElse(name);
      addOnce(
          new EstimatorSpec(
              name,
              builtIn,
              one.plainValues(),
              told,
              method,
              EstimatorSpec.withOptions(method, shown)),
          item);
    }
  }

  private void addOnce(EstimatorSpec spec, ConfigEntry item) {
    if (Study.isTakenByABound(spec.label()) || spec.label().equals(Study.BEST_IF_TAKEN)) {
      throw item.error("the label '" + spec.label() + "' is taken. Choose another.");
    }
    for (EstimatorSpec earlier : specs) {
      if (earlier.identity().equals(spec.identity())) {
        throw item.error(
            "'"
                + EstimatorSpec.withOptions(spec.name(), spec.options())
                + "' is listed twice in estimators. Remove one.");
      }
      if (earlier.title().equals(spec.title())
          || (earlier.label().equals(spec.label()) && earlier.options().equals(spec.options()))) {
        throw item.error(
            "two estimators would both be shown as '"
                + spec.title()
                + "'. Give one of them another label.");
      }
    }
    specs.add(spec);
  }

  private boolean isTold(StudyEstimator estimator, Optional<ConfigEntry> asked) {
    boolean hasModel = points.get(0).scenario().prior().isPresent();
    boolean told =
        switch (estimator.told()) {
          case ALWAYS -> true;
          case NEVER -> false;
          case ON_REQUEST -> hasModel || asked.map(ConfigEntry::flag).orElse(false);
        };
    if (asked.isPresent() && asked.get().flag() != told) {
      throw asked
          .get()
          .error(
              told
                  ? "%s is always told the number of changes%s. Drop %s."
                      .formatted(
                          estimator.name(),
                          estimator.told() == StudyEstimator.Told.ALWAYS
                              ? ""
                              : " beside a model, whose prior holds it",
                          TOLD)
                  : "%s cannot be told the number of changes. Drop %s, or list likelihood."
                      .formatted(estimator.name(), TOLD));
    }
    return told;
  }

  /**
   * Python's keywords have no hyphens. Only our own keys are spelled back, since a user's option
   * must arrive as it was written.
   */
  private static ConfigEntry respelled(ConfigEntry block, boolean builtIn) {
    ConfigEntry respelled = block;
    for (String key : block.keys()) {
      String ours = key.replace('_', '-');
      if (builtIn || ours.equals(TOLD)) {
        respelled = respelled.without(key).with(block.required(key, key).called(ours));
      }
    }
    return respelled;
  }
}
