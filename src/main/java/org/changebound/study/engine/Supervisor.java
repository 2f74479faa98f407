package org.changebound.study.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.changebound.study.bound.BoundFailure;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.result.Activity;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.Event;
import org.changebound.study.result.History;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.BoundPlan;
import org.changebound.study.schedule.FailureKind;
import org.changebound.study.schedule.Job;
import org.changebound.study.schedule.Scheduler;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.schedule.Ticket;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.answer.AnswerChunk;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.study.trial.answer.TrialFault;
import org.changebound.text.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands the scheduler's tasks to free workers, routes their results to the aggregators, and
 * replaces whatever fails. It holds all recorded progress, so any other actor can be started again
 * from it.
 */
public final class Supervisor extends AbstractBehavior<Supervisor.Command> {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final Logger NEWS = LoggerFactory.getLogger(Engine.CLUSTER_NEWS);
  private static final Duration TICK = Duration.ofMillis(250);
  private static final String LOCAL = "local";
  // A task counts as hung only after the longest wait, so it is tried just once more.
  private static final int MOST_HANGS = 2;

  /** What a run is to do. The observer gets snapshots; the last one is not RUNNING. */
  record Plan(
      Study study,
      List<PointState> stored,
      EngineSettings settings,
      int localWorkers,
      TaskRunner runner,
      KeptAnswers answers,
      History history,
      @Nullable String joinCommand,
      Consumer<Snapshot> observer) {}

  public sealed interface Command {}

  public record NodeJoined(String node, String host, int workers, Consumer<WorkerPool.Command> pool)
      implements Command {}

  public record NodeLost(String node) implements Command {}

  public record Reported(String node, AttemptResult report) implements Command {}

  record TrialsMerged(ActorRef<TaskResult> aggregator, TrialProgress progress) implements Command {}

  record BoundsAdvanced(int point, BoundProgress progress) implements Command {}

  record BoundFailed(int point, JobFailure failure) implements Command {}

  record StageReady(int point, StageRequest order) implements Command {}

  record Stop() implements Command {}

  private record Retry(long id) implements Command {}

  private record Tick() implements Command {}

  private final Plan plan;
  private final Scheduler scheduler;
  private final NodeRegistry registry = new NodeRegistry();
  // Each job has an aggregator of its own, so that a crash touches no other.
  private final Map<Job, ActorRef<TaskResult>> aggregators = new HashMap<>();
  private final Map<ActorRef<?>, Job> jobsByAggregator = new HashMap<>();
  // Aggregator crashes by job. A trial job's count starts again when it advances.
  private final Map<Job, Integer> crashes = new HashMap<>();
  private final ActivityRecorder recorder;

  private boolean toldOfSilence;

  static Behavior<Command> create(Plan plan) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, TICK);
          return Behaviors.setup(context -> new Supervisor(context, plan));
        });
  }

  private Supervisor(ActorContext<Command> context, Plan plan) {
    super(context);
    this.plan = plan;
    scheduler = new Scheduler(plan.study, plan.stored, plan.settings, plan.answers);
    recorder = new ActivityRecorder(plan);
    if (plan.localWorkers > 0) {
      ActorRef<Command> self = context.getSelf();
      var pool =
          context.spawn(
              WorkerPool.create(
                  new KernelThreads(plan.runner, plan.localWorkers),
                  report -> self.tell(new Reported(LOCAL, report))),
              "pool");
      context.watchWith(pool, new Stop());
      registry.add(LOCAL, LOCAL, plan.localWorkers, pool::tell);
    }
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Reported.class, this::onReported)
        .onMessage(TrialsMerged.class, this::onTrialsMerged)
        .onMessage(BoundsAdvanced.class, this::onBoundsAdvanced)
        .onMessage(BoundFailed.class, this::onBoundFailed)
        .onMessage(StageReady.class, this::onStageReady)
        .onMessage(Retry.class, this::onRetry)
        .onMessage(NodeJoined.class, this::onNodeJoined)
        .onMessage(NodeLost.class, this::onNodeLost)
        .onMessage(Tick.class, tick -> onTick())
        .onMessage(Stop.class, stop -> finish())
        .onSignal(Terminated.class, this::onAggregatorEnded)
        .build();
  }

  private Behavior<Command> onReported(Reported reported) {
    if (reported.report instanceof AttemptResult.Overdue overdue) {
      scheduler
          .offerAgain(overdue.id())
          .ifPresent(ticket -> tellOfSilence(ticket, overdue.cause()));
      return proceed();
    }
    registry.release(reported.node, reported.report);
    if (reported.report instanceof AttemptResult.Finished finished) {
      scheduler
          .close(finished.id(), Duration.ofNanos(finished.nanos()))
          .ifPresent(ticket -> deliver(reported.node, ticket, finished));
    } else if (reported.report instanceof AttemptResult.Failed failed) {
      writeOff(failed);
    }
    return proceed();
  }

  private void deliver(String node, Ticket ticket, AttemptResult.Finished finished) {
    TaskResult result = finished.result();
    recorder.timed(ticket, result, (double) finished.nanos() / 1e9);
    boolean counts = scheduler.setsThePace(ticket.job());
    registry.credit(
        node, counts && ticket.task() instanceof Task.Trials trials ? trials.count() : 0);
    if (result instanceof TaskResult.Tallies tallies) {
      keep(ticket.job().point(), tallies.answers());
    }
    aggregators.computeIfAbsent(ticket.job(), this::spawnAggregator).tell(result);
  }

  private void keep(int point, Map<Integer, List<AnswerChunk>> answers) {
    answers.forEach(
        (estimator, chunks) -> {
          var source =
              new KeptAnswers.Source(
                  plan.study.estimators().get(estimator), plan.study.scenario(point));
          chunks.forEach(chunk -> plan.answers.add(source, chunk));
        });
  }

  private void tellOfSilence(Ticket ticket, String cause) {
    String news = describe(ticket, cause);
    recorder.retry(Event.Kind.STALLED, news);
    (toldOfSilence ? LOG : NEWS).warn("{}", news);
    toldOfSilence = true;
  }

  private static String describe(Ticket ticket, String cause) {
    return "Point %s, %s: %s.".formatted(ticket.job().point(), ticket.task().describe(), cause);
  }

  private void writeOff(AttemptResult.Failed failed) {
    scheduler
        .writeOff(failed.id(), failed.attempt(), failed.kind())
        .ifPresent(attempt -> retryOrFail(attempt.ticket(), attempt.times(), failed));
  }

  private void retryOrFail(Ticket ticket, int attempts, AttemptResult.Failed failed) {
    String task = ticket.task().describe();
    LOG.warn("point {}, {}, attempt {}: {}", ticket.job().point(), task, attempts, failed.cause());
    int allowed =
        switch (failed.kind()) {
          case THREW -> plan.settings.attempts();
          case REPEATABLE -> 1;
          case HUNG -> Math.min(MOST_HANGS, plan.settings.attempts());
          case LOST -> Math.max(3, plan.settings.attempts());
        };
    if (attempts < allowed) {
      recorder.retry(
          Event.Kind.RETRY,
          describe(
                  ticket,
                  failed.kind() == FailureKind.LOST ? "its machine was lost" : failed.cause())
              + " It is tried again.");
      if (!registry.isRunning(ticket.id())) {
        getContext()
            .scheduleOnce(
                plan.settings.backOffAfter(attempts - 1),
                getContext().getSelf(),
                new Retry(ticket.id()));
      }
      return;
    }
    Job job = ticket.job();
    if (ticket.task() instanceof Task.BoundPart part) {
      // The aggregator knows which bounds need this part.
      scheduler.withdrawStage(job.point(), part.address());
      requireNonNull(aggregators.get(job))
          .tell(
              new TaskResult.BoundPartFailed(
                  part.address(), new BoundFailure(task, failed.cause(), attempts)));
    } else {
      failTrials(job, (Task.Trials) ticket.task(), attempts, failed);
    }
  }

  /** An estimator that hangs costs only its own tracks. Any other fault costs all of the task's. */
  private void failTrials(Job job, Task.Trials task, int attempts, AttemptResult.Failed failed) {
    List<EstimatorSpec> estimators = plan.study.estimators();
    List<Integer> blamed =
        task.plan()
            .needs(task.work().tracks())
            .filter(index -> estimators.get(index).subject().equals(failed.subject()))
            .boxed()
            .toList();
    List<Track> tracks =
        task.work().tracks().stream()
            .filter(
                track -> blamed.isEmpty() || task.plan().needs(track).anyMatch(blamed::contains))
            .toList();
    String title = blamed.isEmpty() ? null : estimators.get(blamed.get(0)).title();
    long trial = requireNonNullElse(failed.trial(), task.first());
    retire(job);
    scheduler.fail(
        job, tracks, new TrialFault(title, task.describe(), failed.cause(), attempts, trial));
    scheduler.reopenIfRefuted(job.point());
  }

  private void retireIfEnded(Job job) {
    if (!scheduler.isUnfinished(job)) {
      retire(job);
    }
  }

  private void retire(Job job) {
    ActorRef<TaskResult> aggregator = aggregators.remove(job);
    if (aggregator != null) {
      jobsByAggregator.remove(aggregator);
      getContext().unwatch(aggregator);
      getContext().stop(aggregator);
    }
  }

  private Behavior<Command> onRetry(Retry retry) {
    scheduler.repeat(retry.id);
    return proceed();
  }

  private Behavior<Command> onTrialsMerged(TrialsMerged merged) {
    // A retired aggregator may still repeat a stop that has been taken back.
    Job job = jobsByAggregator.get(merged.aggregator);
    if (job != null && scheduler.record(job, merged.progress)) {
      crashes.remove(job);
      retireIfEnded(job);
      scheduler.reopenIfRefuted(job.point());
    }
    return proceed();
  }

  private Behavior<Command> onBoundsAdvanced(BoundsAdvanced advanced) {
    scheduler.record(advanced.point, advanced.progress);
    retireIfEnded(Job.ofBounds(advanced.point));
    scheduler.reopenIfRefuted(advanced.point);
    return proceed();
  }

  private Behavior<Command> onBoundFailed(BoundFailed failed) {
    var job = Job.ofBounds(failed.point);
    scheduler.fail(failed.point, failed.failure);
    retireIfEnded(job);
    return proceed();
  }

  private Behavior<Command> onStageReady(StageReady ready) {
    scheduler.addStage(ready.point, ready.order);
    return proceed();
  }

  private Behavior<Command> onNodeJoined(NodeJoined joined) {
    NEWS.info("{} joined with {}.", joined.node, Text.count(joined.workers, "worker"));
    registry.add(joined.node, joined.host, joined.workers, joined.pool);
    recorder.note(
        Event.Kind.JOINED,
        "%s joined with %s."
            .formatted(
                registry.label(joined.node).orElseThrow(), Text.count(joined.workers, "worker")));
    return proceed();
  }

  /** A task that ends each machine that takes it must fail too, or it would end them all. */
  private Behavior<Command> onNodeLost(NodeLost lost) {
    Optional<String> label = registry.label(lost.node);
    Set<NodeRegistry.Attempt> orphans = registry.remove(lost.node);
    label.ifPresent(
        name ->
            recorder.note(
                Event.Kind.LOST,
                "Lost %s, with %s.".formatted(name, Text.count(orphans.size(), "task"))));
    if (!orphans.isEmpty()) {
      NEWS.info(
          "Lost {}; others will take over its {}.", lost.node, Text.count(orphans.size(), "task"));
    }
    String cause = "each machine that took it was lost, as when an estimator crashes its JVM";
    for (var orphan : orphans) {
      writeOff(
          new AttemptResult.Failed(
              orphan.id(), orphan.number(), FailureKind.LOST, cause, null, null));
    }
    return proceed();
  }

  private Behavior<Command> onAggregatorEnded(Terminated signal) {
    Job job = requireNonNull(jobsByAggregator.remove(signal.getRef()));
    aggregators.remove(job);
    if (scheduler.isUnfinished(job)) {
      recover(job, signal);
    }
    return proceed();
  }

  private void recover(Job job, Terminated signal) {
    int count = crashes.merge(job, 1, Integer::sum);
    String cause = TaskCrash.causeOf(signal);
    LOG.warn("the aggregator of {} crashed: {}", job, cause);
    recorder.retry(
        Event.Kind.RETRY, "Point %s: an aggregator crashed: %s.".formatted(job.point(), cause));
    if (count >= plan.settings.attempts()) {
      giveUpAfterCrashes(job, signal, count);
    }
    scheduler.rewind(job);
  }

  /** When an aggregator keeps crashing, only the work that crashed it is given up. */
  private void giveUpAfterCrashes(Job job, Terminated last, int count) {
    String cause = TaskCrash.causeOf(last);
    PointState state = scheduler.point(job.point());
    Pace pace = job.pace();
    if (pace != null) {
      TrialPlan trials = plan.study.planAt(job.point());
      long next = state.trials().next(trials, pace).orElseThrow();
      scheduler.fail(
          job,
          state.trials().openTracks(trials, pace),
          new TrialFault(null, "the merging of its trials", cause, count, next));
    } else if (TaskCrash.thrownIn(last) instanceof Supremum.Crash) {
      scheduler.fail(
          job.point(),
          JobFailure.ofBounds("the supremum actor", cause, count, List.of(BoundRegistry.COVERING)));
    } else {
      scheduler.fail(
          job.point(),
          JobFailure.ofBounds("the bounds' aggregator", cause, count, state.boundsToDo()));
    }
  }

  private Behavior<Command> onTick() {
    registry.cancelUnless(scheduler::isOpen);
    plan.observer.accept(
        new Snapshot(plan.study, RunState.RUNNING, scheduler.points(), activity()));
    return proceed();
  }

  private Behavior<Command> proceed() {
    if (scheduler.isSettled()) {
      return finish();
    }
    for (int point : scheduler.openBounds(registry.workers())) {
      aggregators.computeIfAbsent(Job.ofBounds(point), this::spawnAggregator);
    }
    registry.fill(() -> scheduler.next(registry.workers()), this::assignment);
    return this;
  }

  private Assignment assignment(Ticket ticket) {
    return new Assignment(
        ticket.id(),
        ticket.attempt(),
        ticket.task(),
        plan.settings.deadline().toMillis(),
        plan.settings.patience().toMillis());
  }

  private Behavior<Command> finish() {
    registry.cancelUnless(id -> false);
    plan.observer.accept(Snapshot.atRest(plan.study, scheduler.points(), activity()));
    return Behaviors.stopped();
  }

  private Activity activity() {
    return recorder.activity(scheduler, registry, aggregators.keySet());
  }

  private ActorRef<TaskResult> spawnAggregator(Job job) {
    int point = job.point();
    PointState state = scheduler.point(point);
    ActorRef<Command> self = getContext().getSelf();
    Study study = plan.study;
    long block = plan.settings.blockSize();
    Pace pace = job.pace();
    Behavior<TaskResult> behavior =
        pace != null
            ? TrialAggregator.create(study, point, pace, state, self)
            : BoundAggregator.create(
                new BoundPlan(study.model(point), block, study.certifiedBudget()),
                point,
                state,
                self);
    ActorRef<TaskResult> aggregator = getContext().spawnAnonymous(behavior);
    getContext().watch(aggregator);
    jobsByAggregator.put(aggregator, job);
    return aggregator;
  }
}
