package org.changebound.study.trial;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.Measure;

/**
 * When a group of tracks may stop before its last trial: once every interval is narrow enough, and
 * none lies under its floor.
 *
 * @param precision the greatest relative half-width
 * @param floors on each parameter's mean square error; 0 where none is known
 */
public record StoppingRule(double precision, double[] floors) {
  // With fewer, even the interval of a mean is too unsure to stop on.
  private static final int LEAST_TRIALS = 30;
  // A mean over a rarer part of the trials could hold a group back for ever, so it does that only
  // if there is no other.
  private static final double LEAST_SHARE = 0.1;

  /** A track that has fewer trials than the others of its group must catch up first. */
  public boolean isMetBy(TrialProgress progress, List<Track> group, TrialPlan plan) {
    if (group.stream().mapToLong(track -> progress.of(track).trials()).distinct().count() > 1) {
      return false;
    }
    Map<Integer, TrackSums> sums = sums(progress, group);
    return accuracies(sums, plan)
            .noneMatch(
                each -> each.fewErrors() || each.high() - each.low() > 2 * precision * each.rmse())
        && widestMeasure(sums, plan) <= precision
        && !liesUnderAFloor(sums, plan);
  }

  /** About the trials that a group takes in all; NaN while that cannot be told. */
  public double trialsFor(TrialProgress progress, List<Track> group, TrialPlan plan) {
    Map<Integer, TrackSums> sums = sums(progress, group);
    double widest =
        accuracies(sums, plan)
            .mapToDouble(Accuracy::relativeHalfWidth)
            .reduce(widestMeasure(sums, plan), Math::max);
    return liesUnderAFloor(sums, plan)
        ? Double.NaN
        : (double) fewestTrials(sums) * (widest / precision) * (widest / precision);
  }

  private static Map<Integer, TrackSums> sums(TrialProgress progress, List<Track> group) {
    return group.stream()
        .collect(Collectors.toMap(Track::method, track -> progress.of(track).total()));
  }

  private static long fewestTrials(Map<Integer, TrackSums> sums) {
    return sums.values().stream().mapToLong(TrackSums::trials).min().orElse(0);
  }

  /** No floor holds for an error that leaves out failed trials. */
  private boolean liesUnderAFloor(Map<Integer, TrackSums> sums, TrialPlan plan) {
    return sums.values().stream()
        .filter(track -> track.failed().trials() == 0)
        .anyMatch(
            track ->
                estimated(track, plan)
                    .anyMatch(each -> track.accuracy(plan, each).liesUnder(floors[each.index()])));
  }

  /** Among the measures that are not read off an error matrix; NaN while the trials are too few. */
  private static double widestMeasure(Map<Integer, TrackSums> sums, TrialPlan plan) {
    long trials = fewestTrials(sums);
    if (trials == 0
        || sums.keySet().stream().allMatch(method -> plan.means(Track.of(method)) == 0)) {
      return trials == 0 ? Double.NaN : 0;
    }
    List<Measure> asked = plan.measures().asked();
    List<MeasuredValue> values =
        sums.entrySet().stream()
            .flatMap(each -> MeasuredValue.of(plan, each.getKey(), each.getValue(), asked).stream())
            .toList();
    List<MeasuredValue> usual =
        values.stream()
            .filter(each -> (double) each.found().trials() >= LEAST_SHARE * (double) trials)
            .toList();
    if (usual.isEmpty() && accuracies(sums, plan).findAny().isPresent()) {
      return 0;
    }
    // An estimator that gives no value at all stops once its share of such trials is precise.
    return values.isEmpty()
        ? 1 / Math.sqrt((double) trials)
        : (usual.isEmpty() ? values : usual)
            .stream()
                .filter(
                    each ->
                        !MeasuredValue.isFromErrorMatrix(
                            requireNonNull(sums.get(each.column())), each.measure()))
                .mapToDouble(
                    each ->
                        trials < LEAST_TRIALS
                                || (usual.isEmpty() && each.found().trials() < LEAST_TRIALS)
                            ? Double.NaN
                            : each.measure().unit().imprecision(each.found()))
                .reduce(0, Math::max);
  }

  private static Stream<Accuracy> accuracies(Map<Integer, TrackSums> sums, TrialPlan plan) {
    return sums.values().stream()
        .flatMap(track -> estimated(track, plan).map(each -> track.accuracy(plan, each)));
  }

  private static Stream<Parameter> estimated(TrackSums track, TrialPlan plan) {
    return plan.scenario().prior().stream()
        .flatMap(model -> Parameter.all(model).stream())
        .filter(track::estimates);
  }
}
