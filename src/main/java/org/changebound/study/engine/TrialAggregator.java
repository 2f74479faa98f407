package org.changebound.study.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import org.changebound.study.result.PointState;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;

/** Merges one job's batches in order, and streams each advance to the supervisor. */
final class TrialAggregator {
  private TrialAggregator() {}

  static Behavior<TaskResult> create(
      Study study,
      int point,
      Pace pace,
      PointState stored,
      ActorRef<Supervisor.Command> supervisor) {
    return Behaviors.setup(
        context -> {
          // The supervisor checks a stop against any floors that arrive later.
          StoppingRule rule = stored.stoppingRule(study, point);
          var merger = new BatchMerger(study.planAt(point), pace, rule, stored.trials());
          return Behaviors.receiveMessage(
              result -> {
                supervisor.tell(
                    new Supervisor.TrialsMerged(
                        context.getSelf(), merger.add((TaskResult.Tallies) result)));
                return Behaviors.same();
              });
        });
  }
}
