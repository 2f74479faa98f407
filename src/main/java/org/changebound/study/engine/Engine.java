package org.changebound.study.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.changebound.base.ErrorMessages;
import org.changebound.base.Identity;
import org.changebound.base.RunException;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.result.Activity;
import org.changebound.study.result.History;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.answer.KeptAnswers;
import org.jspecify.annotations.Nullable;

/** A study running on an actor system of its own. */
public final class Engine implements AutoCloseable {
  /** The logger for what the user should see at once: workers that join or leave, and stalls. */
  public static final String CLUSTER_NEWS = "org.changebound.cluster";

  private static final Duration STOP_WAIT = Duration.ofMillis(500);
  // The supervisor makes four snapshots a second.
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

  private final AtomicReference<Snapshot> latest;
  private final CountDownLatch ended = new CountDownLatch(1);
  private final ActorSystem<Void> system;
  private final ActorRef<Supervisor.Command> supervisor;
  private final Runnable dismissWorkers;
  private boolean cutShort;
  private @Nullable Snapshot lastSeen;
  private Duration silence = Duration.ZERO;

  /** For a run that has no history. */
  public Engine(
      Study study,
      List<PointState> stored,
      EngineSettings settings,
      int workers,
      TaskRunner runner,
      KeptAnswers answers,
      @Nullable Network network) {
    this(study, stored, History.NONE, settings, workers, runner, answers, network);
  }

  /**
   * Starts the work that the stored points lack.
   *
   * @param network null for a local run, which opens no port
   */
  public Engine(
      Study study,
      List<PointState> stored,
      History history,
      EngineSettings settings,
      int workers,
      TaskRunner runner,
      KeptAnswers answers,
      @Nullable Network network) {
    latest =
        new AtomicReference<>(
            new Snapshot(study, RunState.RUNNING, stored, Activity.before(history)));
    system = network == null ? ActorSystems.local() : network.start();
    var plan =
        new Supervisor.Plan(
            study,
            stored,
            settings,
            workers,
            runner,
            answers,
            history,
            network == null ? null : network.joinCommand(),
            latest::set);
    supervisor =
        ActorSystems.spawnWatched(system, Supervisor.create(plan), "supervisor", ended::countDown);
    dismissWorkers = network == null ? () -> {} : network.admitWorkers(system, supervisor);
  }

  /** Runs a study in memory, until all of it has finished or failed. */
  public static Snapshot complete(Study study, int workers, Consumer<Snapshot> onProgress) {
    TaskRunner runner = TaskRunner.with(Estimators.onClassPath());
    try (var engine =
        new Engine(
            study,
            PointState.allFresh(study),
            EngineSettings.defaults(),
            workers,
            runner,
            KeptAnswers.NONE,
            null)) {
      while (!engine.await(Duration.ofMillis(250))) {
        onProgress.accept(engine.snapshot());
      }
      Snapshot end = engine.stop();
      if (end.state() == RunState.INTERRUPTED
          || end.points().stream().anyMatch(point -> !point.boundsToDo().isEmpty())) {
        throw new RunException(
            Thread.currentThread().isInterrupted()
                ? "the work was interrupted."
                : ErrorMessages.STOPPED_EARLY);
      }
      return end;
    }
  }

  /** At most a quarter of a second old. Reading it never delays the run. */
  public Snapshot snapshot() {
    return requireNonNull(latest.get());
  }

  /** Whether the run ended within the given time. An interrupt of this thread counts as its end. */
  public boolean await(Duration limit) {
    try {
      return ended.await(limit.toNanos(), TimeUnit.NANOSECONDS)
          || system.getWhenTerminated().toCompletableFuture().isDone()
          || isStuckAfterWaiting(limit);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  /**
   * A lack of memory inside Akka can lose a wake-up, and leave the supervisor asleep for good. Its
   * silence is summed over the waits, not read from the clock, so a suspended machine adds none.
   */
  private boolean isStuckAfterWaiting(Duration waited) {
    Snapshot now = snapshot();
    silence = Identity.isReplaced(lastSeen, now) ? Duration.ZERO : silence.plus(waited);
    lastSeen = now;
    return silence.compareTo(LONGEST_SILENCE) >= 0;
  }

  /** Stops whatever still runs, and returns all that was finished. */
  public Snapshot stop() {
    cutShort |= snapshot().state() == RunState.RUNNING;
    supervisor.tell(new Supervisor.Stop());
    await(STOP_WAIT);
    Snapshot last = snapshot();
    return Snapshot.atRest(last.study(), last.points(), last.activity());
  }

  /**
   * Sends remote workers home if the study has ended, and otherwise leaves them to wait for a
   * resume.
   */
  @Override
  public void close() {
    RunState state = snapshot().state();
    if (state == RunState.FINISHED || (state == RunState.FAILED && !cutShort)) {
      dismissWorkers.run();
    }
    ActorSystems.terminate(system, STOP_WAIT);
  }
}
