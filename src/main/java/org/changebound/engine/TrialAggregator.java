package org.changebound.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.study.BatchMerger;
import org.changebound.study.PointState;
import org.changebound.study.Study;
import org.changebound.study.TaskResult;
import org.changebound.study.TrialProgress;

/** Merges every point's batches in order, and streams each advance to the supervisor. */
final class TrialAggregator extends AbstractBehavior<TrialAggregator.Add> {

  record Add(int point, TaskResult result) {}

  private final List<BatchMerger> mergers;
  private final ActorRef<Supervisor.Command> supervisor;

  static Behavior<Add> create(
      Study study, List<PointState> points, ActorRef<Supervisor.Command> supervisor) {
    return Behaviors.setup(context -> new TrialAggregator(context, study, points, supervisor));
  }

  private TrialAggregator(
      ActorContext<Add> context,
      Study study,
      List<PointState> points,
      ActorRef<Supervisor.Command> supervisor) {
    super(context);
    this.supervisor = supervisor;
    mergers =
        IntStream.range(0, points.size())
            .mapToObj(
                i -> new BatchMerger(study.planAt(i), study.precision(), points.get(i).trials()))
            .toList();
  }

  @Override
  public Receive<Add> createReceive() {
    return newReceiveBuilder().onMessage(Add.class, this::onAdd).build();
  }

  private Behavior<Add> onAdd(Add add) {
    TrialProgress progress = mergers.get(add.point).add((TaskResult.Batches) add.result);
    supervisor.tell(new Supervisor.TrialsMerged(add.point, progress));
    return this;
  }
}
