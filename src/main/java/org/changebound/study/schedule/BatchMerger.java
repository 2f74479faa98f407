package org.changebound.study.schedule;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackProgress;
import org.changebound.study.trial.TrackResult;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.study.trial.answer.TrialFault;
import org.jspecify.annotations.Nullable;

/**
 * Adds the batches of one point's tracks of one pace in their own order, whatever the order in
 * which they arrive.
 */
public final class BatchMerger {
  private static final String GAPS =
      " gave null for a parameter on some trials and not on others. Estimate it on every trial or on none";

  private static final int LEAST_TELLING_RETRIES = 6;

  private final TrialPlan plan;
  private final Pace pace;
  private final int batchSize;
  private final @Nullable StoppingRule rule;
  private final List<List<Track>> groups;
  private final NavigableMap<Long, List<TrackResult>> early = new TreeMap<>();
  private TrialProgress progress;

  public BatchMerger(
      TrialPlan plan, Pace pace, @Nullable StoppingRule rule, TrialProgress progress) {
    this.plan = plan;
    this.pace = pace;
    this.rule = rule;
    this.progress = progress;
    batchSize = pace.batchSize(plan.scenario());
    groups =
        plan.stoppingGroups().stream().filter(group -> plan.pace(group.get(0)) == pace).toList();
  }

  public TrialProgress add(TaskResult.Tallies found) {
    early.put(found.firstTrial(), found.tracks());
    while (true) {
      // Once a track has ended, the next may be far ahead.
      long next = progress.next(plan, pace).orElse(Long.MAX_VALUE);
      early.headMap(next).clear();
      List<TrackResult> results = early.remove(next);
      if (results == null) {
        return progress;
      }
      merge(next, results);
      if (progress.next(plan, pace).equals(OptionalLong.of(next))) {
        throw new IllegalStateException("the result for trial " + next + " lacks a track");
      }
    }
  }

  private void merge(long first, List<TrackResult> results) {
    List<TrackResult> going = new ArrayList<>(results);
    going.removeIf(result -> progress.of(result.track()).trials() != first);
    // A result may have hundreds of parts, so one copy is changed in place for all of them.
    progress = new TrialProgress(new LinkedHashMap<>(progress.tracks()));
    for (int index = 0; !going.isEmpty(); index++) {
      int part = index;
      going.removeIf(result -> !progress.isOpen(result.track(), plan));
      going.forEach(
          result ->
              progress
                  .tracks()
                  .put(result.track(), after(progress.of(result.track()), result, part)));
      going.removeIf(result -> part >= result.parts().size());
      if (rule != null) {
        stopPreciseGroups(rule, going.stream().map(TrackResult::track).toList());
      }
    }
  }

  /** A track's fault follows its last part. */
  private TrackProgress after(TrackProgress before, TrackResult result, int part) {
    if (part >= result.parts().size()) {
      return before.withFault(result.fault());
    }
    TrackSums next = result.parts().get(part);
    TrackSums tail = before.tail();
    if (before.whole().contradicts(next) || (tail != null && tail.contradicts(next))) {
      EstimatorSpec spec = plan.estimators().get(result.track().method());
      return before.withFault(
          new TrialFault(
              spec.title(),
              "the merging of its trials",
              spec.subject() + GAPS,
              1,
              before.trials()));
    }
    TrackProgress after = before.plus(next, batchSize);
    return next.retried().trials() == 0 || plan.measures().countsFailures()
        ? after
        : after.withFault(faultOfRetries(after.total(), result.track()));
  }

  /**
   * A program that crashes after each answer would otherwise crawl on, a restart for each trial.
   */
  private @Nullable TrialFault faultOfRetries(TrackSums sums, Track track) {
    Reasons retried = sums.retried();
    if (retried.trials() < LEAST_TELLING_RETRIES || 2 * retried.trials() <= sums.trials()) {
      return null;
    }
    EstimatorSpec spec = plan.estimators().get(track.method());
    Reasons.Kind first = retried.kinds().get(0);
    String cause =
        "%s crashed on most of its trials, and answered only when it was started again. On trial %s it %s"
            .formatted(spec.subject(), first.firstTrial(), first.example());
    return new TrialFault(
        spec.title(), "trials 0-" + (sums.trials() - 1), cause, 1, first.firstTrial());
  }

  private void stopPreciseGroups(StoppingRule rule, List<Track> advanced) {
    for (List<Track> group : groups) {
      if (group.stream().anyMatch(advanced::contains)
          && group.stream()
              .map(progress::of)
              .allMatch(each -> each.tail() == null && each.fault() == null)
          && rule.isMetBy(progress, group, plan)) {
        progress = progress.with(group, (track, before) -> before.withPrecise(true));
      }
    }
  }
}
