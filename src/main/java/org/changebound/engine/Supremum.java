package org.changebound.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import org.changebound.study.Task;
import org.changebound.study.TaskResult;
import org.jspecify.annotations.Nullable;

/** Solves the covering ellipsoid on a working set, each time that all of a scan's R(h) are in. */
final class Supremum extends AbstractBehavior<Supremum.Command> {

  sealed interface Command {}

  record Solve(Task.Solve task) implements Command {}

  private record Solved(TaskResult result) implements Command {}

  private record Crashed(TaskCrash crash) implements Command {}

  private final TaskRunner runner;
  private final ActorRef<TaskResult> replyTo;
  private @Nullable Computation computation;

  static Behavior<Command> create(TaskRunner runner, ActorRef<TaskResult> replyTo) {
    return Behaviors.setup(context -> new Supremum(context, runner, replyTo));
  }

  private Supremum(ActorContext<Command> context, TaskRunner runner, ActorRef<TaskResult> replyTo) {
    super(context);
    this.runner = runner;
    this.replyTo = replyTo;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Solve.class, this::onSolve)
        .onMessage(Solved.class, this::onSolved)
        .onMessage(
            Crashed.class,
            crashed -> {
              throw crashed.crash;
            })
        .onSignal(PostStop.class, stop -> onStop())
        .build();
  }

  private Behavior<Command> onSolve(Solve solve) {
    computation = Computation.start(runner, solve.task);
    getContext()
        .pipeToSelf(
            computation.outcome(),
            (timed, failure) ->
                failure == null ? new Solved(timed.result()) : new Crashed(TaskCrash.of(failure)));
    return this;
  }

  private Behavior<Command> onSolved(Solved solved) {
    replyTo.tell(solved.result);
    return this;
  }

  private Behavior<Command> onStop() {
    if (computation != null) {
      computation.cancel();
    }
    return this;
  }
}
