package org.changebound.study.schedule;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.TrialProgress;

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

  // Until each worker has run trials for this long, they may be many times slower than they will
  // be.
  private static final Duration WARM_UP = Duration.ofMillis(1500);

  private static final class OpenStage {
    final int point;
    final StageRequest order;
    long issued;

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
  private final Duration taskTime;
  private final List<PointState> points;
  private final List<TrialCursor> cursors = new ArrayList<>();
  private final Set<Job> unfinished = new HashSet<>();
  private final Set<Integer> trialTurns = new LinkedHashSet<>();
  private final Deque<Integer> unopenedBounds = new ArrayDeque<>();
  private final Set<Integer> openBounds = new HashSet<>();
  private final Deque<OpenStage> stages = new ArrayDeque<>();
  private final Map<Long, OpenTicket> open = new HashMap<>();
  private final Deque<Long> overdue = new ArrayDeque<>();
  private final Deque<Long> again = new ArrayDeque<>();
  private long nextId;
  private int stretch = 1;
  private int lastWorkers = 1;
  private Duration trialTimePerWorker = Duration.ZERO;

  public Scheduler(Study study, List<PointState> stored, Duration taskTime) {
    this.study = study;
    this.taskTime = taskTime;
    points = new ArrayList<>(stored);
    for (int point = 0; point < points.size(); point++) {
      PointState state = points.get(point);
      cursors.add(new TrialCursor(study.planAt(point), state.trials()));
      if (!state.trials().finishes(study.planAt(point))) {
        unfinished.add(new Job(point, Job.Kind.TRIALS));
        trialTurns.add(point);
      }
      if (!state.bounds().done()) {
        unfinished.add(new Job(point, Job.Kind.BOUNDS));
        unopenedBounds.add(point);
      }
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

  public double secondsPerTrial(int point) {
    return cursors.get(point).secondsPerTrial();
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
      stages.add(new OpenStage(point, order));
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
    return reissue(again)
        .or(
            () ->
                nextId % 16 == 0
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
    return Optional.of(issue(new Job(first.point, Job.Kind.BOUNDS), task));
  }

  private Optional<Ticket> nextTrials(int workers) {
    while (!trialTurns.isEmpty()) {
      double share = (double) trialTurns.size() / workers;
      int point = trialTurns.iterator().next();
      trialTurns.remove(point);
      TrialCursor cursor = cursors.get(point);
      if (cursor.hasNext(UNMERGED_TASKS_PER_WORKER * workers)) {
        trialTurns.add(point);
        Task task = cursor.next(share, study.precision() != null);
        return Optional.of(issue(new Job(point, Job.Kind.TRIALS), task));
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
      boolean warm = trialTimePerWorker.compareTo(WARM_UP) >= 0;
      trialTimePerWorker = trialTimePerWorker.plus(took.dividedBy(lastWorkers));
      cursors.get(ticket.job().point()).timed(trials, took, taskTime.multipliedBy(stretch), warm);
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

  public void record(int point, TrialProgress progress) {
    var job = new Job(point, Job.Kind.TRIALS);
    PointState state = points.get(point);
    // An aggregator that has been replaced may still repeat the stop that was taken back.
    if (unfinished.contains(job) && progress.trials() > state.trials().trials()) {
      points.set(point, new PointState(progress, state.bounds(), state.failures()));
      cursors.get(point).merged(progress);
      trialTurns.add(point);
      if (progress.finishes(study.planAt(point))) {
        end(job);
      }
    }
  }

  public void record(int point, BoundProgress progress) {
    var job = new Job(point, Job.Kind.BOUNDS);
    if (unfinished.contains(job)) {
      PointState state = points.get(point);
      points.set(point, new PointState(state.trials(), progress, state.failures()));
      endIfNoBoundIsLeft(point);
    }
  }

  /**
   * Takes back a point's stop for precision if a floor refutes it. Its old aggregator must have
   * been retired, as it merges no more.
   */
  public void reopenIfRefuted(int point) {
    PointState state = points.get(point);
    PointState checked = state.withoutRefutedStop(study, point);
    points.set(point, checked);
    if (state.trials().precise() && !checked.trials().finishes(study.planAt(point))) {
      var job = new Job(point, Job.Kind.TRIALS);
      unfinished.add(job);
      rewind(job);
    }
  }

  /** Gives up a point's trials, or the bounds that the failure names. */
  public void fail(Job job, JobFailure failure) {
    if (unfinished.contains(job)) {
      points.set(job.point(), points.get(job.point()).with(failure));
      if (job.kind() == Job.Kind.TRIALS) {
        end(job);
      } else {
        endIfNoBoundIsLeft(job.point());
      }
    }
  }

  private void endIfNoBoundIsLeft(int point) {
    if (points.get(point).boundsToDo().isEmpty()) {
      end(new Job(point, Job.Kind.BOUNDS));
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
    stages.removeIf(stage -> stage.point == point && stage.order.address().equals(address));
  }

  /** Forgets a job's work beyond its recorded progress, after its aggregator has lost it. */
  public void rewind(Job job) {
    if (!unfinished.contains(job)) {
      return;
    }
    withdraw(job);
    int point = job.point();
    if (job.kind() == Job.Kind.TRIALS) {
      cursors.set(point, new TrialCursor(study.planAt(point), points.get(point).trials()));
      trialTurns.add(point);
    } else {
      unopenedBounds.addFirst(point);
    }
  }

  private void end(Job job) {
    unfinished.remove(job);
    withdraw(job);
  }

  private void withdraw(Job job) {
    open.values().removeIf(ticket -> ticket.latest.job().equals(job));
    if (job.kind() == Job.Kind.TRIALS) {
      trialTurns.remove(job.point());
    } else {
      openBounds.remove(job.point());
      stages.removeIf(stage -> stage.point == job.point());
    }
  }
}
