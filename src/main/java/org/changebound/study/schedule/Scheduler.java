package org.changebound.study.schedule;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.changebound.base.Identity;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.answer.TrialFault;

/**
 * Keeps track of a run's pending, running and finished work. It has no threads or actors.
 *
 * <p>Points take turns, so all of them sharpen together and an interrupted run has a whole figure.
 */
public final class Scheduler {
  // Each open bound job holds its tables in the coordinator's memory.
  private static final int MAX_OPEN_BOUND_JOBS = 32;
  private static final int UNMERGED_TASKS_PER_WORKER = 4;

  // Tasks are lengthened for a large cluster, so that their number a second stays about the same.
  private static final int WORKERS_PER_STRETCH = 200;
  private static final int MAX_STRETCH = 16;

  // Trials get half of the time until each worker has run them for this long, so that the forecast
  // soon knows their price.
  private static final Duration FIRST_TRIALS = Duration.ofMillis(1500);

  private static final class OpenStage {
    final int point;
    final StageRequest order;
    long issued;
    long done;

    OpenStage(int point, StageRequest order) {
      this.point = point;
      this.order = order;
    }
  }

  private static final class OpenTicket {
    Ticket latest;
    final Set<Integer> ended = new HashSet<>();
    final Map<FailureKind, Integer> failureCounts = new EnumMap<>(FailureKind.class);
    boolean doubled;

    OpenTicket(Ticket first) {
      latest = first;
    }
  }

  /** A task whose attempt has failed, with the number of times that it has failed in this way. */
  public record FailedAttempt(Ticket ticket, int times) {}

  private final Study study;
  private final EngineSettings settings;
  private final KeptAnswers answers;
  private final List<PointState> points;
  private final Map<Job, TrialCursor> cursors = new HashMap<>();
  private final Set<Job> unfinished = new HashSet<>();
  private final Set<Job> trialTurns = new LinkedHashSet<>();
  private final Deque<Integer> unopenedBounds = new ArrayDeque<>();
  private final Set<Integer> openBounds = new HashSet<>();
  // Those with tasks to hand out, and those whose results have not all come.
  private final Deque<OpenStage> stages = new ArrayDeque<>();
  private final List<OpenStage> awaited = new ArrayList<>();
  private final Map<Long, OpenTicket> open = new HashMap<>();
  private final Deque<Long> overdue = new ArrayDeque<>();
  private final Deque<Long> again = new ArrayDeque<>();
  private long nextId;
  private int stretch = 1;
  private int lastWorkers = 1;
  private Duration trialTimePerWorker = Duration.ZERO;
  private Duration boundTimePerWorker = Duration.ZERO;

  public Scheduler(
      Study study, List<PointState> stored, EngineSettings settings, KeptAnswers answers) {
    this.study = study;
    this.settings = settings;
    this.answers = answers;
    points = new ArrayList<>(stored);
    for (int point = 0; point < points.size(); point++) {
      PointState state = points.get(point);
      for (Pace pace : Pace.values()) {
        startIfOpen(new Job(point, pace), pace);
      }
      if (!state.bounds().done()) {
        unfinished.add(Job.ofBounds(point));
        unopenedBounds.add(point);
      }
    }
  }

  private void startIfOpen(Job job, Pace pace) {
    TrialPlan plan = study.planAt(job.point());
    TrialProgress progress = points.get(job.point()).trials();
    if (progress.next(plan, pace).isPresent()) {
      cursors.put(job, new TrialCursor(plan, pace, progress, settings, answers));
      unfinished.add(job);
      trialTurns.add(job);
    } else {
      unfinished.remove(job);
    }
  }

  public List<PointState> points() {
    return List.copyOf(points);
  }

  public PointState point(int point) {
    return points.get(point);
  }

  /** Whether every job has finished or failed. */
  public boolean isSettled() {
    return unfinished.isEmpty();
  }

  public boolean isUnfinished(Job job) {
    return unfinished.contains(job);
  }

  /** Whether a job's trials are those that a point's count of trials waits for. */
  public boolean setsThePace(Job job) {
    return job.pace() == Pace.UNKNOWN || !unfinished.contains(new Job(job.point(), Pace.UNKNOWN));
  }

  public Operations.Queue queue() {
    return new Operations.Queue(
        stages.stream().mapToLong(stage -> stage.order.stage().size() - stage.issued).sum(),
        (int) again.stream().filter(open::containsKey).count(),
        unopenedBounds.size(),
        (int) trialTurns.stream().mapToInt(Job::point).distinct().count());
  }

  /** A stage whose results have not all come, with the number that have. */
  public record AwaitedStage(int point, StageRequest order, long done) {}

  public List<AwaitedStage> awaitedStages() {
    return awaited.stream()
        .map(stage -> new AwaitedStage(stage.point, stage.order, stage.done))
        .toList();
  }

  /** Whether a job of trials has tasks out. */
  public boolean awaitsTrials(Job job) {
    return requireNonNull(cursors.get(job)).awaits();
  }

  public String describeTrials(Job job) {
    return requireNonNull(cursors.get(job)).describe();
  }

  /** The points whose bounds should be started now, as far as the workers have room. */
  public List<Integer> openBounds(int workers) {
    List<Integer> opened = new ArrayList<>();
    while (!unopenedBounds.isEmpty()
        && openBounds.size() < Math.min(2 * workers, MAX_OPEN_BOUND_JOBS)) {
      opened.add(unopenedBounds.element());
      openBounds.add(unopenedBounds.remove());
    }
    return opened;
  }

  public void addStage(int point, StageRequest order) {
    if (openBounds.contains(point)) {
      var stage = new OpenStage(point, order);
      stages.add(stage);
      awaited.add(stage);
    }
  }

  /**
   * The next task to hand out: a retry first, then mostly bounds, as they are short. An overdue
   * task may only be slow, so it is duplicated last of all, on a worker that has nothing else to
   * do.
   */
  public Optional<Ticket> next(int workers) {
    lastWorkers = Math.max(workers, 1);
    stretch = Math.min(1 + workers / WORKERS_PER_STRETCH, MAX_STRETCH);
    boolean trialsFirst =
        nextId % 16 == 0
            || (trialTimePerWorker.compareTo(FIRST_TRIALS) < 0
                && trialTimePerWorker.compareTo(boundTimePerWorker) < 0);
    return reissue(again)
        .or(
            () ->
                trialsFirst
                    ? nextTrials(workers).or(this::nextBound)
                    : nextBound().or(() -> nextTrials(workers)))
        .or(() -> reissue(overdue));
  }

  private Optional<Ticket> reissue(Deque<Long> ids) {
    while (!ids.isEmpty()) {
      OpenTicket ticket = open.get(ids.remove());
      if (ticket != null) {
        Ticket last = ticket.latest;
        ticket.latest = new Ticket(last.id(), last.job(), last.task(), last.attempt() + 1);
        return Optional.of(ticket.latest);
      }
    }
    return Optional.empty();
  }

  private Optional<Ticket> nextBound() {
    OpenStage first = stages.peek();
    if (first == null) {
      return Optional.empty();
    }
    Task task = first.order.task(first.issued++);
    if (first.issued == first.order.stage().size()) {
      stages.remove();
    }
    return Optional.of(issue(Job.ofBounds(first.point), task));
  }

  private Optional<Ticket> nextTrials(int workers) {
    while (!trialTurns.isEmpty() && !answers.isBehind()) {
      double share = (double) trialTurns.size() / workers;
      Job job = trialTurns.iterator().next();
      trialTurns.remove(job);
      TrialCursor cursor = requireNonNull(cursors.get(job));
      if (cursor.hasNext(UNMERGED_TASKS_PER_WORKER * workers)) {
        trialTurns.add(job);
        StoppingRule rule = points.get(job.point()).stoppingRule(study, job.point());
        return Optional.of(issue(job, cursor.next(share, rule)));
      }
    }
    return Optional.empty();
  }

  private Ticket issue(Job job, Task task) {
    var ticket = new Ticket(nextId++, job, task, 0);
    open.put(ticket.id(), new OpenTicket(ticket));
    return ticket;
  }

  public boolean isOpen(long id) {
    return open.containsKey(id);
  }

  /** Marks a task as done. Empty for a late or repeated result, which must not count. */
  public Optional<Ticket> close(long id, Duration took) {
    Ticket ticket = Optional.ofNullable(open.remove(id)).map(found -> found.latest).orElse(null);
    if (ticket != null && ticket.task() instanceof Task.Trials trials) {
      trialTimePerWorker = trialTimePerWorker.plus(took.dividedBy(lastWorkers));
      requireNonNull(cursors.get(ticket.job()))
          .timed(trials, took, settings.taskTime().multipliedBy(stretch));
    } else if (ticket != null && ticket.task() instanceof Task.BoundPart part) {
      boundTimePerWorker = boundTimePerWorker.plus(took.dividedBy(lastWorkers));
      awaited.stream()
          .filter(isAt(ticket.job().point(), part.address()))
          .forEach(stage -> stage.done++);
      awaited.removeIf(stage -> stage.done == stage.order.stage().size());
    }
    return Optional.ofNullable(ticket);
  }

  /** Records that an attempt has failed. Empty if that is known already, or no longer matters. */
  public Optional<FailedAttempt> writeOff(long id, int attempt, FailureKind kind) {
    OpenTicket ticket = open.get(id);
    if (ticket == null || !ticket.ended.add(attempt)) {
      return Optional.empty();
    }
    overdue.remove(id);
    return Optional.of(
        new FailedAttempt(ticket.latest, ticket.failureCounts.merge(kind, 1, Integer::sum)));
  }

  /** Lets a second worker take a task that is still running. Empty if that was allowed before. */
  public Optional<Ticket> offerAgain(long id) {
    OpenTicket ticket = open.get(id);
    if (ticket == null || ticket.doubled) {
      return Optional.empty();
    }
    ticket.doubled = true;
    overdue.add(id);
    return Optional.of(ticket.latest);
  }

  /** Queues a task for another attempt. */
  public void repeat(long id) {
    again.add(id);
  }

  /** Takes a job's own tracks from its aggregator's progress, and says whether any has advanced. */
  public boolean record(Job job, TrialProgress merged) {
    if (!unfinished.contains(job)) {
      return false;
    }
    PointState state = points.get(job.point());
    TrialPlan plan = study.planAt(job.point());
    List<Track> changed =
        merged.tracks().keySet().stream()
            .filter(
                track ->
                    Identity.isReplaced(state.trials().of(track), merged.of(track))
                        && plan.pace(track) == job.pace())
            .toList();
    if (changed.isEmpty()) {
      return false;
    }
    TrialProgress progress = state.trials().with(changed, (track, before) -> merged.of(track));
    points.set(job.point(), state.with(progress));
    requireNonNull(cursors.get(job)).merged(progress);
    trialTurns.add(job);
    if (progress.next(plan, requireNonNull(job.pace())).isEmpty()) {
      end(job);
    }
    return true;
  }

  public void record(int point, BoundProgress progress) {
    var job = Job.ofBounds(point);
    if (unfinished.contains(job)) {
      PointState state = points.get(point);
      points.set(point, new PointState(state.trials(), progress, state.boundFailures()));
      endIfNoBoundIsLeft(point);
    }
  }

  /**
   * Takes back a stop for precision that a floor refutes, once its job has ended. The old
   * aggregator must have been retired, as it merges no more.
   */
  public void reopenIfRefuted(int point) {
    for (Pace pace : Pace.values()) {
      var job = new Job(point, pace);
      if (study.precision() != null && !unfinished.contains(job)) {
        points.set(point, points.get(point).withoutRefutedStops(study, point, pace));
        startIfOpen(job, pace);
      }
    }
  }

  /** Gives up the bounds that the failure names. */
  public void fail(int point, JobFailure failure) {
    if (unfinished.contains(Job.ofBounds(point))) {
      points.set(point, points.get(point).with(failure));
      endIfNoBoundIsLeft(point);
    }
  }

  /**
   * Gives up those of some tracks that are still open. The job's others start again from their
   * recorded progress, so its aggregator must have been retired.
   */
  public void fail(Job job, Collection<Track> tracks, TrialFault fault) {
    PointState state = points.get(job.point());
    TrialPlan plan = study.planAt(job.point());
    List<Track> open = tracks.stream().filter(track -> state.trials().isOpen(track, plan)).toList();
    points.set(
        job.point(),
        state.with(state.trials().with(open, (track, before) -> before.withFault(fault))));
    rewind(job);
  }

  private void endIfNoBoundIsLeft(int point) {
    if (points.get(point).boundsToDo().isEmpty()) {
      end(Job.ofBounds(point));
    }
  }

  /** Withdraws the rest of a stage of a point's bounds, one of whose tasks has been given up. */
  public void withdrawStage(int point, StageRequest.Address address) {
    open.values()
        .removeIf(
            ticket ->
                ticket.latest.job().point() == point
                    && ticket.latest.task() instanceof Task.BoundPart part
                    && part.address().equals(address));
    dropStages(isAt(point, address));
  }

  private static Predicate<OpenStage> isAt(int point, StageRequest.Address address) {
    return stage -> stage.point == point && stage.order.address().equals(address);
  }

  private void dropStages(Predicate<OpenStage> which) {
    stages.removeIf(which);
    awaited.removeIf(which);
  }

  /** Forgets a job's work beyond its recorded progress, after its aggregator has lost it. */
  public void rewind(Job job) {
    if (!unfinished.contains(job)) {
      return;
    }
    withdraw(job);
    Pace pace = job.pace();
    if (pace != null) {
      startIfOpen(job, pace);
    } else {
      unopenedBounds.addFirst(job.point());
    }
  }

  private void end(Job job) {
    unfinished.remove(job);
    withdraw(job);
  }

  private void withdraw(Job job) {
    open.values().removeIf(ticket -> ticket.latest.job().equals(job));
    if (job.pace() != null) {
      trialTurns.remove(job);
    } else {
      openBounds.remove(job.point());
      dropStages(stage -> stage.point == job.point());
    }
  }
}
