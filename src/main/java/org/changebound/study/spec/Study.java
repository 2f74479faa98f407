package org.changebound.study.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * A checked study with its sweep spelled out.
 *
 * @param axes what is swept; the first varies fastest among the points
 * @param bounds the bounds wanted; one that does not apply to a point is left out there
 * @param certifiedBudget the work that a statistical floor may do, as a multiple of its usual
 * @param trials for each point; the most to run when there is a precision
 * @param definition the study as a study file
 */
public record Study(
    String name,
    List<Axis> axes,
    List<Point> points,
    List<EstimatorSpec> estimators,
    MeasureChoice measures,
    List<Bound> bounds,
    double certifiedBudget,
    long trials,
    @Nullable Double precision,
    Sampling sampling,
    Averaging averaging,
    long seed,
    String definition) {
  public static final double USUAL_BUDGET = 1;

  /** The method of the best floor's rows. */
  public static final String FLOOR = "floor";

  static final String BEST_IF_TAKEN = "best possible";
  private static final String BEST = "best";
  private static final double LEAST_BUDGET = 0.001;
  private static final double MOST_BUDGET = 1e6;

  /** A study of one model's bounds, with no trials. */
  public static Study ofBounds(Model model, List<Bound> bounds, double certifiedBudget) {
    return ofBounds(
        List.of(),
        List.of(new Point(new PriorScenario(model), "", Map.of())),
        bounds,
        certifiedBudget);
  }

  /** This study's floors at some of its points, with no trials. */
  public Study floorsAt(List<Integer> chosen) {
    return ofBounds(
        axes,
        chosen.stream().map(points::get).toList(),
        bounds.stream().filter(Bound::isFloor).toList(),
        certifiedBudget);
  }

  private static Study ofBounds(
      List<Axis> axes, List<Point> points, List<Bound> bounds, double certifiedBudget) {
    return new Study(
        "bound",
        axes,
        points,
        List.of(),
        MeasureChoice.NONE,
        bounds,
        certifiedBudget,
        0,
        null,
        Sampling.PLAIN,
        Averaging.PLAIN,
        1,
        "");
  }

  /** Returns a budget that was given, unless it is out of range or none of the bounds has one. */
  public static double checkBudget(String name, double budget, List<Bound> bounds) {
    if (!(budget >= LEAST_BUDGET && budget <= MOST_BUDGET)) {
      throw new InputException(
          "%s is a multiple of the usual work, from %s to %s, but is %s."
              .formatted(
                  name, Text.exact(LEAST_BUDGET), Text.exact(MOST_BUDGET), Text.exact(budget)));
    }
    if (bounds.stream().noneMatch(Bound::isStatistical)) {
      throw new InputException(
          name
              + " has no use without the bound 'certified', which is a default only for two or more changes. Name it among the bounds, or drop the budget.");
    }
    return budget;
  }

  /** Whether results.csv has a method of this name already. */
  public static boolean isTakenByABound(String name) {
    return name.equals(FLOOR) || BoundRegistry.find(name).isPresent();
  }

  /** The same study, measuring one estimator in place of its own. */
  public Study measuring(EstimatorSpec only) {
    return new Study(
        name,
        axes,
        points,
        List.of(only),
        measures.withoutReference(),
        bounds,
        certifiedBudget,
        trials,
        precision,
        sampling,
        averaging,
        seed,
        definition);
  }

  /** Otherwise it has scenarios. */
  public boolean hasModel() {
    return scenario(0).prior().isPresent();
  }

  /** The names of the users' generators that it needs. */
  public List<String> generators() {
    return points.stream()
        .flatMap(point -> point.scenario().usersGenerator().stream())
        .distinct()
        .toList();
  }

  /**
   * What the best possible is called among the methods. A user's estimator keeps the short name.
   */
  public String bestName() {
    return estimators.stream().anyMatch(spec -> spec.label().equals(BEST)) ? BEST_IF_TAKEN : BEST;
  }

  /** The estimator that the others are compared to, if any. */
  public Optional<EstimatorSpec> reference() {
    return Optional.ofNullable(measures.reference()).map(estimators::get);
  }

  public Scenario scenario(int point) {
    return points.get(point).scenario();
  }

  /** For what only a scenario with a prior has. */
  public Model model(int point) {
    return points.get(point).model();
  }

  /** The same at every point, as K is never swept. Scenarios have none. */
  public List<Parameter> parameters() {
    return scenario(0).prior().map(Parameter::all).orElse(List.of());
  }

  public boolean hasStatisticalBound() {
    return bounds.stream().anyMatch(Bound::isStatistical);
  }

  public List<Bound> boundsAt(int point) {
    return bounds.stream().filter(bound -> bound.obstacle(model(point)).isEmpty()).toList();
  }

  /** The reason for each wanted bound that a point goes without, by the bound's label. */
  public Map<String, String> leftOutAt(int point) {
    Map<String, String> reasons = new LinkedHashMap<>();
    bounds.forEach(
        bound ->
            bound.obstacle(model(point)).ifPresent(why -> reasons.put(bound.name(), why.reason())));
    return reasons;
  }

  public TrialPlan planAt(int point) {
    long count = estimators.isEmpty() ? 0 : trials;
    return new TrialPlan(scenario(point), estimators, measures, sampling, averaging, seed, count);
  }

  /**
   * Such as "snr-db 10, tau 20", or "step, scale 2"; empty for a model if none of these axes is
   * swept.
   */
  public String coordinates(int point, List<Axis> shown) {
    Point at = points.get(point);
    return Stream.concat(
            Stream.of(at.name()).filter(given -> !given.isEmpty()),
            shown.stream()
                .filter(axis -> at.swept().containsKey(axis.key()))
                .map(axis -> axis.key() + " " + axis.textAt(at)))
        .collect(Collectors.joining(", "));
  }

  /**
   * The indices of the estimators that a name stands for: as a title, or else as a label or a name.
   */
  public static List<Integer> called(String name, List<EstimatorSpec> estimators) {
    return Stream.<Function<EstimatorSpec, String>>of(
            EstimatorSpec::title, EstimatorSpec::label, EstimatorSpec::name)
        .map(
            part ->
                IntStream.range(0, estimators.size())
                    .filter(index -> part.apply(estimators.get(index)).equals(name))
                    .boxed()
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** All that tells a point from the others. */
  public String place(int point) {
    return coordinates(point, axes);
  }

  /** Such as "point 3 (snr-db 10)". */
  public String describe(int point) {
    return "point " + point + (place(point).isEmpty() ? "" : " (" + place(point) + ")");
  }

  /** The first way in which this study is more than a top-up of a stored one, if any. */
  public Optional<String> differenceFrom(Study stored) {
    boolean budgets = hasStatisticalBound() && stored.hasStatisticalBound();
    return differs("seed", seed, stored.seed)
        .or(() -> differs("sampling", sampling.label(), stored.sampling.label()))
        .or(() -> differs("averaging", averaging.label(), stored.averaging.label()))
        .or(() -> differs("the kind of study", kind(), stored.kind()))
        .or(() -> differs("precision", precisionLabel(), stored.precisionLabel()))
        .or(() -> lowered("trials", (double) trials, (double) stored.trials))
        .or(
            () ->
                lowered("certified-budget", certifiedBudget, budgets ? stored.certifiedBudget : 0))
        .or(() -> missingPoint(stored));
  }

  private Optional<String> missingPoint(Study stored) {
    Set<String> keys =
        points.stream().map(point -> point.scenario().key()).collect(Collectors.toSet());
    for (int point = 0; point < stored.points.size(); point++) {
      if (!keys.contains(stored.scenario(point).key())) {
        if (!hasModel()) {
          return Optional.of(
              "the stored point '" + stored.place(point) + "' is gone, or has other values now");
        }
        boolean sharesAPoint =
            stored.points.stream().anyMatch(old -> keys.contains(old.scenario().key()));
        if (sharesAPoint) {
          return Optional.of("the sweep lacks the stored point " + stored.place(point));
        }
        Model here = model(0);
        Model there = stored.model(point);
        return differs("the model's length", here.length(), there.length())
            .or(() -> differs("the model's beta", here.beta(), there.beta()))
            .or(() -> differs("the model's alpha", here.alpha(), there.alpha()))
            .or(() -> differs("the model's tau", here.tau(), there.tau()));
      }
    }
    return Optional.empty();
  }

  private String kind() {
    return hasModel() ? "a model's" : "one of scenarios";
  }

  private String precisionLabel() {
    return precision == null ? "unset" : Text.exact(precision);
  }

  private static Optional<String> differs(String what, Object here, Object stored) {
    return here.equals(stored)
        ? Optional.empty()
        : Optional.of(what + " is " + here + " now, but was " + stored);
  }

  private static Optional<String> lowered(String what, double here, double stored) {
    return here < stored
        ? differs(what, Text.exact(here), Text.exact(stored) + " (it can only be raised)")
        : Optional.empty();
  }
}
