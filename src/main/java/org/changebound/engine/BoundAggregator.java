package org.changebound.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import org.changebound.base.RunException;
import org.changebound.study.BoundJob;
import org.changebound.study.TaskResult;

/** Gathers one point's tables and blocks of R(h), and hands the ellipsoid to a supremum actor. */
final class BoundAggregator extends AbstractBehavior<TaskResult> {
  private final int point;
  private final BoundJob job;
  private final ActorRef<Supervisor.Command> supervisor;
  private final ActorRef<Supremum.Command> supremum;

  static Behavior<TaskResult> create(
      int point, BoundJob job, TaskRunner runner, ActorRef<Supervisor.Command> supervisor) {
    return Behaviors.setup(
        context -> {
          var aggregator = new BoundAggregator(context, point, job, runner, supervisor);
          return aggregator.take(job.next());
        });
  }

  private BoundAggregator(
      ActorContext<TaskResult> context,
      int point,
      BoundJob job,
      TaskRunner runner,
      ActorRef<Supervisor.Command> supervisor) {
    super(context);
    this.point = point;
    this.job = job;
    this.supervisor = supervisor;
    supremum = context.spawn(Supremum.create(runner, context.getSelf()), "supremum");
    context.watch(supremum);
  }

  @Override
  public Receive<TaskResult> createReceive() {
    return newReceiveBuilder()
        .onAnyMessage(result -> job.accept(result).map(this::take).orElse(this))
        .onSignal(Terminated.class, this::onSupremumLost)
        .build();
  }

  private Behavior<TaskResult> take(BoundJob.Step step) {
    supervisor.tell(new Supervisor.BoundsAdvanced(point, job.progress()));
    if (step instanceof BoundJob.RunStage run) {
      supervisor.tell(new Supervisor.StageReady(point, run.stage()));
    } else if (step instanceof BoundJob.SolveEllipsoid solve) {
      supremum.tell(new Supremum.Solve(solve.task()));
    }
    return step instanceof BoundJob.Done ? Behaviors.stopped() : this;
  }

  /** The supervisor restarts the pair from the last working set. */
  private Behavior<TaskResult> onSupremumLost(Terminated signal) {
    throw new RunException("the covering ellipsoid: " + TaskCrash.causeOf(signal));
  }
}
