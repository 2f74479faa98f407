package org.changebound.study.engine;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import java.util.function.Consumer;
import org.changebound.study.bound.CoveringRounds;
import org.changebound.study.schedule.StageRequest;
import org.changebound.study.schedule.TaskResult;

/** The real supremum actor, run on the calling thread. */
public final class SupremumDriver {
  private final BehaviorTestKit<TaskResult.BoundPartDone> kit;

  public SupremumDriver(
      CoveringRounds rounds,
      Consumer<StageRequest> orders,
      Consumer<CoveringRounds.Report> reports) {
    kit = BehaviorTestKit.create(Supremum.create(rounds, orders, reports));
  }

  public void tell(TaskResult.BoundPartDone result) {
    kit.run(result);
  }
}
