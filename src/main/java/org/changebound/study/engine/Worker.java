package org.changebound.study.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.time.Duration;
import org.changebound.study.estimator.user.EstimatorException;
import org.changebound.study.schedule.FailureKind;
import org.changebound.text.Text;

/** Runs one attempt at one task, watches it for progress, and dies of whatever it throws. */
final class Worker extends AbstractBehavior<Worker.Command> {
  // Silence is counted in checks, not by the clock, so a suspended machine misses no deadline.
  private static final int CHECKS_PER_DEADLINE = 10;

  sealed interface Command {}

  private record Computed(Computation.Timed timed) implements Command {}

  private record Crashed(TaskCrash crash) implements Command {}

  private record Check() implements Command {}

  private final Assignment assignment;
  private final ActorRef<AttemptResult> replyTo;
  private final Computation computation;
  private int silentChecks;

  static Behavior<Command> create(
      Assignment assignment, KernelThreads kernels, ActorRef<AttemptResult> replyTo) {
    return Behaviors.withTimers(
        timers -> {
          long interval = Math.max(1, assignment.deadlineMillis() / CHECKS_PER_DEADLINE);
          timers.startTimerWithFixedDelay(new Check(), Duration.ofMillis(interval));
          return Behaviors.setup(context -> new Worker(context, assignment, kernels, replyTo));
        });
  }

  private Worker(
      ActorContext<Command> context,
      Assignment assignment,
      KernelThreads kernels,
      ActorRef<AttemptResult> replyTo) {
    super(context);
    this.assignment = assignment;
    this.replyTo = replyTo;
    computation = kernels.start(assignment.task());
    context.pipeToSelf(
        computation.outcome(),
        (timed, failure) ->
            failure == null ? new Computed(timed) : new Crashed(TaskCrash.of(failure)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Computed.class, this::onComputed)
        .onMessage(
            Crashed.class,
            crashed -> {
              throw crashed.crash;
            })
        .onMessage(Check.class, check -> onCheck())
        .onSignal(PostStop.class, stop -> onStop())
        .build();
  }

  private Behavior<Command> onComputed(Computed computed) {
    replyTo.tell(
        new AttemptResult.Finished(
            assignment.id(),
            assignment.attempt(),
            computed.timed.result(),
            computed.timed.took().toNanos()));
    return Behaviors.stopped();
  }

  private Behavior<Command> onCheck() {
    silentChecks = computation.takeProgress() ? 0 : silentChecks + 1;
    if (silence().toMillis() >= assignment.patienceMillis()) {
      RuntimeException hang =
          computation.blame(
              "hangs: it showed no progress for "
                  + seconds(assignment.patienceMillis())
                  + " (engine.deadline)");
      var crash = new TaskCrash(hang);
      replyTo.tell(
          new AttemptResult.Failed(
              assignment.id(),
              assignment.attempt(),
              FailureKind.HUNG,
              String.valueOf(crash.getMessage()),
              hang instanceof EstimatorException estimator ? estimator.subject() : null,
              hang instanceof EstimatorException estimator ? estimator.trial() : null));
      computation.giveUp(hang);
      return Behaviors.stopped();
    }
    if (silentChecks == CHECKS_PER_DEADLINE) {
      String cause =
          new TaskCrash(
                  computation.blame(
                      "has shown no progress for " + seconds(assignment.deadlineMillis())))
              .getMessage();
      replyTo.tell(
          new AttemptResult.Overdue(
              assignment.id(),
              assignment.attempt(),
              cause + ". It is given " + seconds(assignment.patienceMillis()) + " in all"));
    }
    return this;
  }

  private Duration silence() {
    return Duration.ofMillis(assignment.deadlineMillis())
        .multipliedBy(silentChecks)
        .dividedBy(CHECKS_PER_DEADLINE);
  }

  private static String seconds(long millis) {
    return Text.exact((double) millis / 1000) + " s";
  }

  private Behavior<Command> onStop() {
    computation.cancel(Duration.ofMillis(assignment.patienceMillis()).minus(silence()));
    return this;
  }
}
