package org.changebound.study.schedule;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.changebound.model.Model;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.TrialWork;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.CallPolicy;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the remaining trials of one job into tasks, sized from how long the last ones took. A task
 * is whole batches, or a part of one where a user's estimator is slow, so that a stop loses little.
 *
 * <p>It starts with the tracks that are furthest behind, and the others join as it reaches them.
 * Within a task the tracks stay the same, and each estimator's answers are all kept or all not.
 */
final class TrialCursor {
  // Keeps a task's result near half a megabyte.
  private static final int MAX_SUMS_PER_TASK = 65_536;
  // And its answers under ten megabytes, even if each has a rate for every sample.
  private static final int MAX_RATES_PER_TASK = 1 << 20;
  private static final int MAX_GROWTH = 16;

  // A forecast of the trials for a precision is trusted for this share of them, and for so many
  // times the trials that it rests on.
  private static final double SURE_SHARE = 0.8;
  private static final double FORECAST_REACH = 4;

  private final TrialPlan plan;
  private final Pace pace;
  private final EngineSettings settings;
  private final KeptAnswers answers;
  private final Deque<Long> unmergedEnds = new ArrayDeque<>();
  private TrialProgress progress;
  private long next;
  private long merged;
  // The estimators that the last task called, and the trial from which on tasks have called those.
  private List<Integer> called = List.of();
  private long calledSince;
  private double wanted = 1;

  TrialCursor(
      TrialPlan plan,
      Pace pace,
      TrialProgress progress,
      EngineSettings settings,
      KeptAnswers answers) {
    this.plan = plan;
    this.pace = pace;
    this.settings = settings;
    this.answers = answers;
    this.progress = progress;
    merged = progress.next(plan, pace).orElse(plan.trials());
    next = merged;
  }

  /** False also while too many tasks wait behind a slow one, which bounds their memory. */
  boolean hasNext(int window) {
    return unmergedEnds.size() < window && !ahead().isEmpty();
  }

  /**
   * The next task: at most the given share of what is left, so that the end is shared out too.
   *
   * @param rule null if no track can stop early
   */
  Task.Trials next(double share, @Nullable StoppingRule rule) {
    List<Track> ahead = ahead();
    next = Math.max(next, ahead.stream().mapToLong(this::trialsOf).min().orElseThrow());
    List<Track> tracks = ahead.stream().filter(track -> trialsOf(track) <= next).toList();
    long edge =
        ahead.stream()
            .mapToLong(
                track -> trialsOf(track) <= next ? progress.end(track, plan) : trialsOf(track))
            .min()
            .orElseThrow();
    List<Integer> replayed = new ArrayList<>();
    List<Integer> calling = new ArrayList<>();
    for (int estimator : plan.needs(tracks).toArray()) {
      KeptAnswers.Stretch stretch = answers.at(source(estimator), next);
      edge = Math.min(edge, stretch.end());
      (stretch.kept() ? replayed : calling).add(estimator);
    }
    if (!called.containsAll(calling)) {
      wanted = 1;
      calledSince = next;
    }
    called = calling;
    long end = Math.min(edge, next + size(tracks, share, rule));
    Map<Integer, List<AnswerChunk>> kept = new TreeMap<>();
    for (int estimator : replayed) {
      List<AnswerChunk> chunks = answers.read(source(estimator), next, end);
      end = Math.min(end, chunks.get(chunks.size() - 1).end());
      kept.put(estimator, chunks);
    }
    var policy =
        new CallPolicy(
            plan.measures().countsFailures(),
            settings.attempts(),
            settings.backOff().toMillis(),
            answers.hasRoom());
    var task = new Task.Trials(plan, next, end - next, new TrialWork(tracks, kept, policy));
    next = end;
    unmergedEnds.add(next);
    return task;
  }

  private long size(List<Track> tracks, double share, @Nullable StoppingRule rule) {
    int dimension = plan.scenario().prior().map(Model::dimension).orElse(0);
    long sums =
        tracks.stream()
            .mapToLong(
                track ->
                    (long) dimension * (dimension + 3) / 2
                        + (plan.takesOnlyErrors(track) ? 0 : plan.means(track) + 2)
                            * MeanSums.SUMS_PER_MEAN)
            .sum();
    int batch = pace.batchSize(plan.scenario());
    long parts = Math.max(1, MAX_SUMS_PER_TASK / sums);
    double size = Math.min(wanted, Math.ceil((double) (plan.trials() - next) * Math.min(share, 1)));
    if (pace == Pace.UNKNOWN && answers.hasRoom()) {
      // A generator's series come through a pipe, whose speed limits them enough.
      long rates =
          plan.scenario().shape().map(Scenario.Shape::length).orElse(1)
              * (long) Math.max(called.size(), 1);
      size = Math.min(size, (double) MAX_RATES_PER_TASK / (double) rates);
    }
    size =
        Math.max(
            rule == null ? size : Math.min(size, surelyNeeded(rule, share)),
            pace == Pace.STEADY ? batch : 1);
    return next % batch == 0 && size >= batch
        ? batch * Math.min(parts, (long) size / batch)
        : Math.min(Math.min((long) size, parts), batch - next % batch);
  }

  /** The trials that one more task can have with little risk of running past a precision. */
  private double surelyNeeded(StoppingRule rule, double share) {
    double end =
        plan.stoppingGroups().stream()
            .filter(group -> plan.pace(group.get(0)) == pace)
            .filter(group -> group.stream().anyMatch(track -> progress.isOpen(track, plan)))
            .mapToDouble(group -> rule.trialsFor(progress, group, plan))
            .min()
            .orElse(Double.NaN);
    if (!(end > (double) merged)) {
      return (double) merged / 4;
    }
    double left = SURE_SHARE * (end - (double) next) * Math.min(share, 1);
    return Math.min(left, FORECAST_REACH * (double) merged);
  }

  /** Sizes the next task from the time that one took. */
  void timed(Task.Trials task, Duration took, Duration aim) {
    if (task.first() < calledSince) {
      return;
    }
    double seconds = Math.max(took.toNanos(), 1) / 1e9;
    wanted = (double) task.count() * Math.min(MAX_GROWTH, aim.toNanos() / 1e9 / seconds);
  }

  void merged(TrialProgress newer) {
    progress = newer;
    merged = progress.next(plan, pace).orElse(plan.trials());
    while (!unmergedEnds.isEmpty() && unmergedEnds.peek() <= merged) {
      unmergedEnds.remove();
    }
  }

  /** Such as "merged 8,192 trials, awaits 2 tasks". */
  String describe() {
    return "merged "
        + Text.count(merged, "trial")
        + (awaits() ? ", awaits " + Text.count(unmergedEnds.size(), "task") : "");
  }

  boolean awaits() {
    return !unmergedEnds.isEmpty();
  }

  /** The tracks that need trials beyond those that are handed out. */
  private List<Track> ahead() {
    return progress.openTracks(plan, pace).stream()
        .filter(track -> progress.end(track, plan) > next)
        .toList();
  }

  private long trialsOf(Track track) {
    return progress.of(track).trials();
  }

  private KeptAnswers.Source source(int estimator) {
    return new KeptAnswers.Source(plan.estimators().get(estimator), plan.scenario());
  }
}
