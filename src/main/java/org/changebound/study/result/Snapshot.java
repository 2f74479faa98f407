package org.changebound.study.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.base.RunException;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.Reasons;
import org.changebound.text.Text;

/** A run at one moment. Tables, figures, the page and the store are all made from this. */
public record Snapshot(Study study, RunState state, List<PointState> points, Activity activity) {

  public static Snapshot atRest(Study study, List<PointState> points, Activity activity) {
    return new Snapshot(study, RunState.atRest(study, points), points, activity);
  }

  public long trialsDone() {
    return points.stream().mapToLong(point -> point.trials().trials()).sum();
  }

  /** The trials that a point is to run: fewer than planned once it has reached its precision. */
  public long trialsWanted(int point) {
    TrialProgress progress = points.get(point).trials();
    TrialPlan plan = study.planAt(point);
    return study.precision() != null && progress.finishes(plan) ? progress.trials() : plan.trials();
  }

  /** They differ while one catches up, and once one has stopped early. */
  public LongSummaryStatistics trialsOfEstimators(int point) {
    return IntStream.range(0, study.estimators().size())
        .mapToLong(estimator -> points.get(point).trials().of(Track.of(estimator)).trials())
        .summaryStatistics();
  }

  public long trialsTotal() {
    return IntStream.range(0, points.size()).mapToLong(this::trialsWanted).sum();
  }

  /** Those that were counted as failed, over all estimators. */
  public long trialsFailed() {
    return count(TrackSums::failed);
  }

  /** The tasks and actors that this process started again, and all stored trials that were. */
  public long retries() {
    return activity.retries() + count(TrackSums::retried);
  }

  private long count(Function<TrackSums, Reasons> which) {
    return points.stream()
        .flatMap(point -> point.trials().tracks().values().stream())
        .flatMap(track -> Stream.concat(Stream.of(track.whole()), Stream.ofNullable(track.tail())))
        .mapToLong(sums -> which.apply(sums).trials())
        .sum();
  }

  public boolean isFinished(int point) {
    return points.get(point).finishes(study.planAt(point));
  }

  public long pointsFinished() {
    return IntStream.range(0, points.size()).filter(this::isFinished).count();
  }

  public long boundsFinished() {
    return points.stream().filter(point -> point.bounds().done()).count();
  }

  public long pointsFailed() {
    return points.stream().filter(point -> !point.failures().isEmpty()).count();
  }

  /** From 0 to 1, by trials, or by points if the study has no trials. */
  public double fractionDone() {
    long total = trialsTotal();
    return total == 0
        ? (double) boundsFinished() / points.size()
        : (double) trialsDone() / (double) total;
  }

  /**
   * The share of all the work, which is 1 only once the run has finished. Where nothing was timed,
   * the trials and the bounds count alike.
   */
  public double workDone() {
    if (state == RunState.FINISHED) {
      return 1;
    }
    double forecast = activity.history().workDone();
    if (!Double.isNaN(forecast)) {
      return forecast;
    }
    double bounds =
        study.bounds().isEmpty() ? fractionDone() : (double) boundsFinished() / points.size();
    return state == RunState.RUNNING ? 0 : Math.min((fractionDone() + bounds) / 2, 0.99);
  }

  /** A run that is not going has no time left. */
  public Forecast forecast() {
    return state == RunState.RUNNING ? activity.forecast() : Forecast.NONE;
  }

  /** Those whose floor can still rise. */
  public long pointsProvisional() {
    return points.stream().filter(PointState::hasProvisionalFloor).count();
  }

  /** By the bound's name. Where several points have a note on it, the first stands for all. */
  public Map<String, String> boundNotes() {
    Map<String, String> first = new LinkedHashMap<>();
    points.forEach(point -> point.bounds().found().notes().forEach(first::putIfAbsent));
    return first;
  }

  /** For bounds that are computed in memory: throws if any was given up, and names each. */
  public void requireNoFailedBound() {
    List<String> messages = new ArrayList<>();
    for (int point = 0; point < points.size(); point++) {
      String where = study.axes().isEmpty() ? "" : "at " + study.place(point) + ", ";
      points
          .get(point)
          .failedBounds()
          .forEach((name, why) -> messages.add(where + "the bound '" + name + "' " + why));
    }
    if (!messages.isEmpty()) {
      throw new RunException(Text.few(messages, message -> message) + ".");
    }
  }

  /** A message for each failed task, with the command that replays it. */
  public List<String> failures(String directory) {
    List<String> messages = new ArrayList<>();
    for (int point = 0; point < points.size(); point++) {
      for (JobFailure failure : points.get(point).failures()) {
        messages.add(failure.explain(study, point, directory));
      }
    }
    return messages;
  }
}
