package org.changebound.study.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.Stage;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.EngineSettings;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.answer.KeptAnswers;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private static final Study STUDY =
      Studies.file("model { length = 80, alpha = [3, 6], beta = 0.2 }, bounds = [], trials = 1e12")
          .study();

  private final Scheduler scheduler =
      new Scheduler(STUDY, PointState.allFresh(STUDY), EngineSettings.defaults(), KeptAnswers.NONE);

  @Test
  void workStopsPilingUpBehindAnUnfinishedBatch() {
    Ticket stuck = scheduler.next(2).orElseThrow();
    int issued = 1;
    for (Optional<Ticket> next = scheduler.next(2);
        next.isPresent() && issued < 1000;
        next = scheduler.next(2)) {
      scheduler.close(next.get().id(), Duration.ofMillis(250));
      issued++;
    }
    assertThat(issued).isEqualTo(8);

    var first = (TaskResult.Tallies) stuck.task().run(Studies.ESTIMATORS, Heartbeat.NONE);
    scheduler.record(
        stuck.job(),
        new BatchMerger(STUDY.planAt(0), Pace.STEADY, null, scheduler.point(0).trials())
            .add(first));
    assertThat(scheduler.next(2)).isPresent();
  }

  @Test
  void trialsShareTheFirstSecondsWithTheBoundsAndThenWait() {
    Study study =
        Studies.file(
                "model { length = 80, alpha = [3, 6], beta = 0.2 }, bounds = [limit], trials = 1e12")
            .study();
    var both =
        new Scheduler(
            study, PointState.allFresh(study), EngineSettings.defaults(), KeptAnswers.NONE);
    both.openBounds(1);
    var address = new StageRequest.Address(StageRequest.Gatherer.AGGREGATOR, 0);
    both.addStage(
        0, new StageRequest(address, study.bounds().get(0), "", new Stage<>(100, index -> null)));
    var kinds = new StringBuilder();
    for (int i = 0; i < 12; i++) {
      Ticket next = both.next(1).orElseThrow();
      kinds.append(next.task() instanceof Task.Trials ? 't' : 'b');
      both.close(next.id(), Duration.ofMillis(500));
    }
    assertThat(kinds).hasToString("tbbtbtbbbbbb");
    assertThat(both.queue()).isEqualTo(new Operations.Queue(91, 0, 0, 1));
    assertThat(both.awaitedStages()).extracting(Scheduler.AwaitedStage::done).containsExactly(9L);
  }

  @Test
  void aTrillionTrialsAreKnownToTakeDaysBeforeTheyStart() {
    assertThat(Workload.coreSeconds(STUDY, PointState.allFresh(STUDY)) / 86_400)
        .isBetween(5.0, 30.0);
  }

  @Test
  void aResultOrAFailureCountsOnce() {
    Ticket ticket = scheduler.next(1).orElseThrow();
    assertThat(scheduler.writeOff(ticket.id(), 0, FailureKind.THREW)).isPresent();
    assertThat(scheduler.writeOff(ticket.id(), 0, FailureKind.THREW)).isEmpty();
    scheduler.repeat(ticket.id());
    assertThat(scheduler.next(1)).contains(new Ticket(ticket.id(), ticket.job(), ticket.task(), 1));
    assertThat(scheduler.close(ticket.id(), Duration.ZERO)).isPresent();
    assertThat(scheduler.close(ticket.id(), Duration.ZERO)).isEmpty();
  }

  @Test
  void boundsResumedAfterAnyTaskComeOutTheSameAndRedoLess() {
    Model model = new Model(20, 7, List.of(4.0, 9.0, 5.0), 1);
    List<BoundProgress> steps = new ArrayList<>();
    BoundProgress end =
        Studies.finish(
            model,
            BoundProgress.none(BoundRegistry.ALL),
            10,
            (task, progress) -> steps.add(progress));
    assertThat(steps).hasSizeGreaterThan(12);
    for (int done = 2; done < steps.size(); done += 1 + steps.size() / 12) {
      List<Task> redone = new ArrayList<>();
      BoundProgress resumed =
          Studies.finish(model, steps.get(done), 10, (task, progress) -> redone.add(task));
      assertThat(Studies.json(resumed.found())).isEqualTo(Studies.json(end.found()));
      assertThat(redone).hasSizeLessThanOrEqualTo(steps.size() - (2 * done < steps.size() ? 0 : 3));
    }
  }
}
