package org.changebound.study.engine;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.study.result.Activity;
import org.changebound.study.result.History;
import org.changebound.study.result.PointState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.FailureKind;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialWork;
import org.changebound.study.trial.answer.KeptAnswers;
import org.changebound.text.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ProtocolsTest {
  private static final ActorTestKit KIT =
      ActorTestKit.create(
          ConfigFactory.parseString("akka.actor.testkit.typed.single-expect-default = 20s"));
  private static final TaskRunner RUNNER = TaskRunner.with(Studies.ESTIMATORS);
  private static final StudyFile FILE =
      Studies.file(
          "model { length = 20, alpha = [3, 6], beta = 1 }, bounds = [], trials = 12000",
          "engine.back-off=1ms");
  private static final Task TASK =
      new Task.Trials(FILE.study().planAt(0), 0, 1, TrialWork.of(List.of(Track.of(0))));

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aPoolReportsResultsAndDeaths() {
    TestProbe<AttemptResult> reports = KIT.createTestProbe();
    var calls = new AtomicInteger();
    TaskRunner failingFirst =
        (task, heartbeat) ->
            calls.getAndIncrement() == 0
                ? List.<TaskResult>of().get(0)
                : RUNNER.run(task, heartbeat);
    var pool =
        KIT.spawn(WorkerPool.create(new KernelThreads(failingFirst, 1), reports.ref()::tell));
    pool.tell(new WorkerPool.Assign(new Assignment(7, 0, TASK, 60_000, 60_000)));
    var failed = reports.expectMessageClass(AttemptResult.Failed.class);
    assertThat(failed.kind()).isEqualTo(FailureKind.REPEATABLE);
    assertThat(failed.cause()).startsWith("an internal error");
    pool.tell(new WorkerPool.Assign(new Assignment(7, 1, TASK, 60_000, 60_000)));
    assertThat(reports.expectMessageClass(AttemptResult.Finished.class).attempt()).isEqualTo(1);
    reports.expectNoMessage();
  }

  @Test
  void cancellingStopsTheKernelWithoutAReport() {
    TestProbe<AttemptResult> reports = KIT.createTestProbe();
    TestProbe<String> kernel = KIT.createTestProbe();
    TaskRunner endless =
        (task, heartbeat) -> {
          kernel.ref().tell("started");
          try {
            while (true) {
              heartbeat.beat();
            }
          } finally {
            kernel.ref().tell("stopped");
          }
        };
    var pool = KIT.spawn(WorkerPool.create(new KernelThreads(endless, 1), reports.ref()::tell));
    pool.tell(new WorkerPool.Assign(new Assignment(7, 0, TASK, 60_000, 60_000)));
    kernel.expectMessage("started");
    pool.tell(new WorkerPool.Cancel(7));
    kernel.expectMessage("stopped");
    reports.expectNoMessage();
  }

  @Test
  void theTrialAggregatorHoldsBatchesBackUntilTheirTurn() {
    TestProbe<Supervisor.Command> supervisor = KIT.createTestProbe();
    var aggregator =
        KIT.spawn(
            TrialAggregator.create(
                FILE.study(), 0, Pace.STEADY, PointState.fresh(FILE.study(), 0), supervisor.ref()));
    aggregator.tell(Studies.batches(FILE.study().planAt(0), 1, 2));
    assertThat(supervisor.expectMessageClass(Supervisor.TrialsMerged.class).progress().trials())
        .isZero();
    aggregator.tell(Studies.batches(FILE.study().planAt(0), 0, 1));
    assertThat(supervisor.expectMessageClass(Supervisor.TrialsMerged.class).progress().trials())
        .isEqualTo(12_000);
  }

  @Test
  void theSupervisorBoundsWorkMovesALostNodesTaskAndIgnoresRepeats() {
    var last = new AtomicReference<Snapshot>();
    var supervisor =
        KIT.spawn(
            Supervisor.create(
                new Supervisor.Plan(
                    FILE.study(),
                    PointState.allFresh(FILE.study()),
                    FILE.settings(),
                    0,
                    RUNNER,
                    KeptAnswers.NONE,
                    History.NONE,
                    null,
                    last::set)));
    TestProbe<WorkerPool.Command> first = KIT.createTestProbe();
    TestProbe<WorkerPool.Command> second = KIT.createTestProbe();
    supervisor.tell(new Supervisor.NodeJoined("first", "host", 1, first.ref()::tell));
    Assignment orphan = first.expectMessageClass(WorkerPool.Assign.class).assignment();
    first.expectNoMessage();
    supervisor.tell(new Supervisor.NodeLost("first"));
    // The lost task is offered again after its back-off.
    second.expectNoMessage(Duration.ofMillis(300));
    supervisor.tell(new Supervisor.NodeJoined("second", "host", 1, second.ref()::tell));

    Assignment next = second.expectMessageClass(WorkerPool.Assign.class).assignment();
    assertThat(next.task()).isEqualTo(orphan.task());
    for (long done = 0; ; next = second.expectMessageClass(WorkerPool.Assign.class).assignment()) {
      var finished =
          new AttemptResult.Finished(
              next.id(), next.attempt(), RUNNER.run(next.task(), Heartbeat.NONE), 1_000_000);
      supervisor.tell(new Supervisor.Reported("second", finished));
      supervisor.tell(new Supervisor.Reported("first", finished));
      done += ((Task.Trials) next.task()).count();
      if (done == 12_000) {
        break;
      }
    }
    first.expectTerminated(supervisor);
    assertThat(last.get().activity().nodes())
        .extracting(Activity.Node::name)
        .containsExactly("host");
    assertThat(Json.compact(last.get().points().get(0).trials().total()))
        .isEqualTo(Json.compact(Studies.tally(FILE.study().planAt(0))));
  }
}
