package org.changebound.engine;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.changebound.Studies;
import org.changebound.base.Json;
import org.changebound.base.Pulse;
import org.changebound.bound.BoundTables;
import org.changebound.bound.Shifts;
import org.changebound.bound.WorkingSet;
import org.changebound.model.Model;
import org.changebound.study.PointState;
import org.changebound.study.Snapshot;
import org.changebound.study.StudyFile;
import org.changebound.study.Task;
import org.changebound.study.TaskResult;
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
  private static final Task TASK = new Task.KnownChanges(FILE.study().model(0));

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aPoolReportsResultsAndDeaths() {
    TestProbe<Report> reports = KIT.createTestProbe();
    var calls = new AtomicInteger();
    TaskRunner failingFirst =
        (task, pulse) ->
            calls.getAndIncrement() == 0 ? List.<TaskResult>of().get(0) : RUNNER.run(task, pulse);
    var pool = KIT.spawn(WorkerPool.create(failingFirst, reports.ref()::tell));
    pool.tell(new WorkerPool.Assign(new Assignment(7, 0, TASK, 60_000)));
    assertThat(reports.expectMessageClass(Report.Failed.class).cause())
        .contains("IndexOutOfBounds");
    pool.tell(new WorkerPool.Assign(new Assignment(7, 1, TASK, 60_000)));
    assertThat(reports.expectMessageClass(Report.Finished.class).attempt()).isEqualTo(1);
    reports.expectNoMessage();
  }

  @Test
  void cancellingStopsTheKernelWithoutAReport() {
    TestProbe<Report> reports = KIT.createTestProbe();
    TestProbe<String> kernel = KIT.createTestProbe();
    TaskRunner endless =
        (task, pulse) -> {
          kernel.ref().tell("started");
          try {
            while (true) {
              pulse.beat();
            }
          } finally {
            kernel.ref().tell("stopped");
          }
        };
    var pool = KIT.spawn(WorkerPool.create(endless, reports.ref()::tell));
    pool.tell(new WorkerPool.Assign(new Assignment(7, 0, TASK, 60_000)));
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
                FILE.study(), PointState.allFresh(FILE.study()), supervisor.ref()));
    aggregator.tell(new TrialAggregator.Add(0, Studies.batches(FILE.study().planAt(0), 1, 2)));
    assertThat(supervisor.expectMessageClass(Supervisor.TrialsMerged.class).progress().trials())
        .isZero();
    aggregator.tell(new TrialAggregator.Add(0, Studies.batches(FILE.study().planAt(0), 0, 1)));
    assertThat(supervisor.expectMessageClass(Supervisor.TrialsMerged.class).progress().trials())
        .isEqualTo(12_000);
  }

  @Test
  void theSupremumAnswersWithACertifiedCandidate() {
    Model model = FILE.study().model(0);
    TestProbe<TaskResult> aggregator = KIT.createTestProbe();
    var solve =
        new Task.Solve(
            BoundTables.compute(model, Shifts.ofH(model)),
            new WorkingSet(new int[][] {{0}, {8}}, 0));
    KIT.spawn(Supremum.create(RUNNER, aggregator.ref())).tell(new Supremum.Solve(solve));
    assertThat(aggregator.expectMessageClass(TaskResult.Solved.class).candidate().gap())
        .isBetween(0.0, 1e-7);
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
                    last::set)));
    TestProbe<WorkerPool.Command> first = KIT.createTestProbe();
    TestProbe<WorkerPool.Command> second = KIT.createTestProbe();
    supervisor.tell(new Supervisor.NodeJoined("first", 1, first.ref()::tell));
    Assignment orphan = first.expectMessageClass(WorkerPool.Assign.class).assignment();
    first.expectNoMessage();
    supervisor.tell(new Supervisor.NodeLost("first"));
    supervisor.tell(new Supervisor.NodeJoined("second", 1, second.ref()::tell));

    Assignment next = second.expectMessageClass(WorkerPool.Assign.class).assignment();
    assertThat(next).isEqualTo(orphan);
    for (long done = 0; ; next = second.expectMessageClass(WorkerPool.Assign.class).assignment()) {
      var finished =
          new Report.Finished(next.id(), 0, RUNNER.run(next.task(), Pulse.NONE), 1_000_000);
      supervisor.tell(new Supervisor.Reported("second", finished));
      supervisor.tell(new Supervisor.Reported("first", finished));
      done += ((Task.Trials) next.task()).count();
      if (done == 12_000) {
        break;
      }
    }
    first.expectTerminated(supervisor);
    assertThat(Json.compact(last.get().points().get(0).trials().total()))
        .isEqualTo(Json.compact(Studies.tally(FILE.study().planAt(0))));
  }

  @Test
  void aLinkCarriesLargeMessagesInSmallFramesAndBreaksAtAGap() throws IOException {
    TestProbe<Frame> near = KIT.createTestProbe();
    TestProbe<Frame> far = KIT.createTestProbe();
    var sender = new Link(near.ref(), far.ref());
    var receiver = new Link(far.ref(), near.ref());
    double[] large = new SplittableRandom(1).doubles(40_000).toArray();
    var message =
        new Wire.Reported(new Report.Finished(1, 0, new TaskResult.KnownChangesFound(large), 1));
    sender.send(message);
    Optional<Wire> received = Optional.empty();
    for (Frame frame : far.receiveSeveralMessages(3)) {
      assertThat(frame.bytes().length).isLessThan(250 * 1024);
      received = receiver.receive(frame);
    }
    assertThat(Json.compact(received.orElseThrow())).isEqualTo(Json.compact(message));
    assertThat(receiver.beat(60_000)).isTrue();

    sender.send(message);
    for (Frame frame : far.receiveSeveralMessages(3).subList(1, 3)) {
      assertThat(receiver.receive(frame)).isEmpty();
    }
    assertThat(receiver.beat(60_000)).isFalse();
  }
}
