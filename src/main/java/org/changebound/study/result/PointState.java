package org.changebound.study.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.jspecify.annotations.Nullable;

/** All that is known of one point. Immutable, so a changed point is a new object. */
public record PointState(
    TrialProgress trials, BoundProgress bounds, List<JobFailure> boundFailures) {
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
    for (JobFailure earlier : boundFailures) {
      if (earlier.reason().equals(failure.reason())) {
        failed.addAll(earlier.bounds());
      } else {
        all.add(earlier);
      }
    }
    all.add(
        JobFailure.ofBounds(
            failure.task(), failure.cause(), failure.attempts(), BoundRegistry.inOrder(failed)));
    return new PointState(trials, bounds, List.copyOf(all));
  }

  public PointState with(TrialProgress newer) {
    return new PointState(newer, bounds, boundFailures);
  }

  /** Of the trials, and then of the bounds. */
  public List<JobFailure> failures() {
    return Stream.concat(trials.faults().stream().map(JobFailure::of), boundFailures.stream())
        .toList();
  }

  /** Why each bound that was given up was, as a clause, by the bound's name. */
  public Map<String, String> failedBounds() {
    Map<String, String> reasons = new TreeMap<>();
    boundFailures.forEach(
        failure -> failure.bounds().forEach(bound -> reasons.put(bound.name(), failure.reason())));
    return reasons;
  }

  /** Those that are neither found nor given up, by name. */
  public List<Bound> boundsToDo() {
    return bounds.unfinished().keySet().stream()
        .filter(
            bound -> boundFailures.stream().noneMatch(failure -> failure.bounds().contains(bound)))
        .sorted(Comparator.comparing(Bound::name))
        .toList();
  }

  /** Whether a floor is still to come, which may be higher than those that are known. */
  public boolean hasProvisionalFloor() {
    return !bounds.done() && boundsToDo().stream().anyMatch(Bound::isFloor);
  }

  /** A new run tries failed work again, and goes on from a stop that no longer holds. */
  public PointState resumed(Study study, int point) {
    var state =
        new PointState(
            trials.with(trials.tracks().keySet(), (track, left) -> left.withFault(null)),
            bounds,
            List.of());
    for (Pace pace : Pace.values()) {
      state = state.withoutRefutedStops(study, point, pace);
    }
    return state;
  }

  /** With the floors found so far; null if the study has no precision. */
  public @Nullable StoppingRule stoppingRule(Study study, int point) {
    Double precision = study.precision();
    return precision == null ? null : stoppingRule(study, point, precision);
  }

  public StoppingRule stoppingRule(Study study, int point, double precision) {
    return new StoppingRule(
        precision, study.scenario(point).prior().map(bounds.found()::floors).orElse(new double[0]));
  }

  /**
   * Tracks may reach their precision before the floors have arrived, or before another joins their
   * group. If their stop then no longer holds, it is undone. Floors only rise and groups only ask
   * for more as they grow, so the tracks end at the same batch as if all had been known.
   */
  public PointState withoutRefutedStops(Study study, int point, Pace pace) {
    StoppingRule rule = stoppingRule(study, point);
    TrialPlan plan = study.planAt(point);
    PointState state = this;
    for (List<Track> group : plan.stoppingGroups()) {
      long stopped = group.stream().filter(track -> trials.of(track).precise()).count();
      if (rule != null && stopped > 0 && plan.pace(group.get(0)) == pace) {
        boolean holds = rule.isMetBy(trials, group, plan);
        if (!holds || stopped < group.size()) {
          state =
              state.with(state.trials.with(group, (track, before) -> before.withPrecise(holds)));
        }
      }
    }
    return state;
  }

  public boolean finishes(TrialPlan plan) {
    return bounds.done() && trials.finishes(plan);
  }
}
