package org.changebound.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import org.changebound.base.Identity;
import org.changebound.model.Model;
import org.changebound.result.BoundProgress;
import org.changebound.work.BoundJob;
import org.changebound.work.TaskResult;

/** Gathers the results of one point's bound tasks, and orders the stages that follow from them. */
final class BoundAggregator {
  private BoundAggregator() {}

  static Behavior<TaskResult> create(
      Model model,
      int point,
      BoundProgress stored,
      long blockSize,
      ActorRef<Supervisor.Command> supervisor) {
    return Behaviors.setup(
        context -> {
          var job =
              new BoundJob(
                  model,
                  stored,
                  blockSize,
                  order -> supervisor.tell(new Supervisor.StageReady(point, order)));
          // A bound may have kept all of its parts, and be done without a task.
          supervisor.tell(new Supervisor.BoundsAdvanced(point, job.progress()));
          return Behaviors.receiveMessage(
              result -> {
                BoundProgress before = job.progress();
                job.accept(result);
                if (Identity.isReplaced(before, job.progress())) {
                  supervisor.tell(new Supervisor.BoundsAdvanced(point, job.progress()));
                }
                return Behaviors.same();
              });
        });
  }
}
