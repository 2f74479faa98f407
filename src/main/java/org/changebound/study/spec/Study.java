package org.changebound.study.spec;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.changebound.base.InputException;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.MeasureRegistry;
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
    List<String> estimators,
    List<Bound> bounds,
    double certifiedBudget,
    long trials,
    @Nullable Double precision,
    Sampling sampling,
    Averaging averaging,
    long seed,
    String definition) {
  public static final double USUAL_BUDGET = 1;
  private static final double LEAST_BUDGET = 0.001;
  private static final double MOST_BUDGET = 1e6;

  /** A study of one model's bounds, with no trials. */
  public static Study ofBounds(Model model, List<Bound> bounds, double certifiedBudget) {
    return ofBounds(
        List.of(), List.of(new Point(new PriorScenario(model), null)), bounds, certifiedBudget);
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

  public Scenario scenario(int point) {
    return points.get(point).scenario();
  }

  /** For what only a scenario with a prior has. */
  public Model model(int point) {
    return points.get(point).model();
  }

  /** The same at every point, as K is never swept. */
  public List<Parameter> parameters() {
    return Parameter.all(model(0));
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
    return new TrialPlan(
        scenario(point), estimators, MeasureRegistry.DEFAULT, sampling, averaging, seed, count);
  }

  /** Such as "snr-db 10, tau 20"; empty if nothing is swept. */
  public String coordinates(int point, List<Axis> shown) {
    return shown.stream()
        .map(axis -> axis.key() + " " + Text.exact(axis.valueAt(points.get(point))))
        .collect(Collectors.joining(", "));
  }

  /** The first way in which this study is more than a top-up of a stored one, if any. */
  public Optional<String> differenceFrom(Study stored) {
    boolean budgets = hasStatisticalBound() && stored.hasStatisticalBound();
    return differs("seed", seed, stored.seed)
        .or(() -> differs("sampling", sampling.label(), stored.sampling.label()))
        .or(() -> differs("averaging", averaging.label(), stored.averaging.label()))
        .or(() -> differs("estimators", estimators, stored.estimators))
        .or(() -> differs("precision", precisionLabel(), stored.precisionLabel()))
        .or(() -> lowered("trials", (double) trials, (double) stored.trials))
        .or(
            () ->
                lowered("certified-budget", certifiedBudget, budgets ? stored.certifiedBudget : 0))
        .or(() -> missingPoint(stored));
  }

  private Optional<String> missingPoint(Study stored) {
    Set<Scenario> scenarios = points.stream().map(Point::scenario).collect(Collectors.toSet());
    for (int point = 0; point < stored.points.size(); point++) {
      if (!scenarios.contains(stored.scenario(point))) {
        boolean sharesAPoint =
            stored.points.stream().anyMatch(old -> scenarios.contains(old.scenario()));
        if (sharesAPoint) {
          return Optional.of(
              "the sweep lacks the stored point " + stored.coordinates(point, stored.axes));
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
