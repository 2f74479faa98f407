package org.changebound.study.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.List;
import org.changebound.base.Identity;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundFailure;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.BoundJob;
import org.changebound.study.schedule.BoundPlan;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.TaskResult;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the results of one point's floors, orders the stages that follow from them, and streams
 * each advance to the supervisor. It starts the point's {@link Supremum} once the integrals that
 * they share are there.
 */
final class BoundAggregator extends AbstractBehavior<BoundAggregator.Command> {
  sealed interface Command {}

  private record Delivered(TaskResult result) implements Command {}

  private record Reported(CoveringRounds.Report report) implements Command {}

  private final int point;
  private final ActorRef<Supervisor.Command> supervisor;
  private final BoundJob job;
  private @Nullable BoundProgress streamed;
  private @Nullable ActorRef<TaskResult.BoundPartDone> supremum;

  static Behavior<TaskResult> create(
      BoundPlan plan, int point, PointState stored, ActorRef<Supervisor.Command> supervisor) {
    return Behaviors.transformMessages(
        TaskResult.class,
        Behaviors.<Command>setup(
            context -> new BoundAggregator(context, plan, point, stored, supervisor)),
        results -> results.matchAny(Delivered::new));
  }

  private BoundAggregator(
      ActorContext<Command> context,
      BoundPlan plan,
      int point,
      PointState stored,
      ActorRef<Supervisor.Command> supervisor) {
    super(context);
    this.point = point;
    this.supervisor = supervisor;
    job = new BoundJob(plan, stored, this::order, this::startSupremum, this::giveUp);
    // A bound may have kept all of its parts, and be done without a task.
    streamProgress();
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Delivered.class, each -> onDelivered(each.result))
        .onMessage(Reported.class, this::onReported)
        .onSignal(Terminated.class, BoundAggregator::onSupremumEnded)
        .build();
  }

  private Behavior<Command> onDelivered(TaskResult result) {
    if (result instanceof TaskResult.BoundPartFailed failed) {
      job.accept(failed);
      return this;
    }
    var part = (TaskResult.BoundPartDone) result;
    if (part.address().gatherer() == StageRequest.Gatherer.SUPREMUM) {
      requireNonNull(supremum).tell(part);
    } else {
      job.accept(part);
      streamProgress();
    }
    return this;
  }

  private Behavior<Command> onReported(Reported reported) {
    job.accept(reported.report);
    streamProgress();
    return this;
  }

  /** The supervisor then starts both again, from the last round that was recorded. */
  private static Behavior<Command> onSupremumEnded(Terminated signal) {
    throw new TaskCrash(new Supremum.Crash(TaskCrash.causeOf(signal)));
  }

  private void startSupremum(CoveringRounds rounds) {
    ActorRef<Command> self = getContext().getSelf();
    supremum =
        getContext()
            .spawn(
                Supremum.create(rounds, this::order, report -> self.tell(new Reported(report))),
                "supremum");
    getContext().watch(supremum);
  }

  /** The supremum actor calls this too, so it must touch nothing that changes. */
  private void order(StageRequest order) {
    supervisor.tell(new Supervisor.StageReady(point, order));
  }

  private void giveUp(Bound bound, BoundFailure why) {
    supervisor.tell(
        new Supervisor.BoundFailed(
            point, JobFailure.ofBounds(why.task(), why.cause(), why.attempts(), List.of(bound))));
  }

  private void streamProgress() {
    if (Identity.isReplaced(streamed, job.progress())) {
      streamed = job.progress();
      supervisor.tell(new Supervisor.BoundsAdvanced(point, streamed));
    }
  }
}
