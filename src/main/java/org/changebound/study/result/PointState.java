package org.changebound.study.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.jspecify.annotations.Nullable;

/** All that is known of one point. Immutable, so a changed point is a new object. */
public record PointState(TrialProgress trials, BoundProgress bounds, List<JobFailure> failures) {

  public static PointState fresh(Study study, int point) {
    return new PointState(
        TrialProgress.none(study.planAt(point)),
        BoundProgress.none(study.boundsAt(point)),
        List.of());
  }

  public static List<PointState> allFresh(Study study) {
    return IntStream.range(0, study.points().size())
        .mapToObj(point -> fresh(study, point))
        .toList();
  }

  /** Bounds that have failed in the same task share one failure. */
  public PointState with(JobFailure failure) {
    List<JobFailure> all = new ArrayList<>();
    List<Bound> failed = new ArrayList<>(failure.bounds());
    for (JobFailure earlier : failures) {
      if (earlier.reason().equals(failure.reason())) {
        failed.addAll(earlier.bounds());
      } else {
        all.add(earlier);
      }
    }
    all.add(
        new JobFailure(
            failure.task(),
            failure.cause(),
            failure.attempts(),
            failure.trial(),
            BoundRegistry.inOrder(failed)));
    return new PointState(trials, bounds, List.copyOf(all));
  }

  public boolean trialsFailed() {
    return failures.stream().anyMatch(failure -> failure.trial() != null);
  }

  /** Why each bound that was given up was, as a clause, by the bound's name. */
  public Map<String, String> failedBounds() {
    Map<String, String> reasons = new TreeMap<>();
    failures.forEach(
        failure -> failure.bounds().forEach(bound -> reasons.put(bound.name(), failure.reason())));
    return reasons;
  }

  /** Those that are neither found nor given up, by name. */
  public List<Bound> boundsToDo() {
    return bounds.unfinished().keySet().stream()
        .filter(bound -> failures.stream().noneMatch(failure -> failure.bounds().contains(bound)))
        .sorted(Comparator.comparing(Bound::name))
        .toList();
  }

  /** A new run tries failed work again, and goes on from a stop that no longer holds. */
  public PointState resumed(Study study, int point) {
    return new PointState(trials, bounds, List.of()).withoutRefutedStop(study, point);
  }

  /** With the floors found so far; null if the study has no precision. */
  public @Nullable StoppingRule stoppingRule(Study study, int point) {
    Double precision = study.precision();
    return precision == null
        ? null
        : new StoppingRule(
            precision,
            study.scenario(point).prior().map(bounds.found()::floors).orElse(new double[0]));
  }

  /**
   * A point may reach its precision before its floors have arrived. If a floor then lies above an
   * interval, the stop is undone. Floors only rise, so the point ends at the same batch as if they
   * had all been known.
   */
  public PointState withoutRefutedStop(Study study, int point) {
    StoppingRule rule = trials.precise() ? stoppingRule(study, point) : null;
    return rule != null && !rule.isMetBy(trials.total(), study.planAt(point))
        ? new PointState(new TrialProgress(trials.whole(), trials.tail(), false), bounds, failures)
        : this;
  }

  public boolean liesUnderAFloor(TrialPlan plan) {
    return plan.scenario()
        .prior()
        .filter(model -> trials.total().liesUnder(plan, bounds.found().floors(model)))
        .isPresent();
  }

  public boolean finishes(TrialPlan plan) {
    return bounds.done() && trials.finishes(plan);
  }
}
