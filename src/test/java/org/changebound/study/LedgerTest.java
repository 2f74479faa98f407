package org.changebound.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.changebound.Studies;
import org.changebound.base.Json;
import org.changebound.base.Pulse;
import org.changebound.model.Model;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private static final Study STUDY =
      Studies.file("model { length = 80, alpha = [3, 6], beta = 0.2 }, bounds = [], trials = 1e12")
          .study();

  private final Ledger ledger =
      new Ledger(STUDY, PointState.allFresh(STUDY), Duration.ofMillis(250));

  @Test
  void workStopsPilingUpBehindAnUnfinishedBatch() {
    Ticket stuck = ledger.next(2).orElseThrow();
    int issued = 1;
    for (Optional<Ticket> next = ledger.next(2);
        next.isPresent() && issued < 1000;
        next = ledger.next(2)) {
      ledger.close(next.get().id(), Duration.ofMillis(250));
      issued++;
    }
    assertThat(issued).isEqualTo(8);

    var first = (TaskResult.Batches) stuck.task().run(Studies.ESTIMATORS, Pulse.NONE);
    ledger.record(0, new BatchMerger(STUDY.planAt(0), null, ledger.point(0).trials()).add(first));
    assertThat(ledger.next(2)).isPresent();
  }

  @Test
  void aTrillionTrialsAreKnownToTakeDaysBeforeTheyStart() {
    assertThat(Workload.coreSeconds(STUDY, PointState.allFresh(STUDY)) / 86_400)
        .isBetween(5.0, 30.0);
  }

  @Test
  void aResultOrAFailureCountsOnce() {
    Ticket ticket = ledger.next(1).orElseThrow();
    assertThat(ledger.writeOff(ticket.id(), 0)).isPresent();
    assertThat(ledger.writeOff(ticket.id(), 0)).isEmpty();
    ledger.repeat(ticket.id());
    assertThat(ledger.next(1)).contains(new Ticket(ticket.id(), ticket.job(), ticket.task(), 1));
    assertThat(ledger.close(ticket.id(), Duration.ZERO)).isPresent();
    assertThat(ledger.close(ticket.id(), Duration.ZERO)).isEmpty();
  }

  @Test
  void boundsResumedFromAnyStepComeOutTheSame() throws IOException {
    Model model = new Model(40, 12, List.of(4.0, 9.0, 5.0), 1);
    Study study = Study.ofBounds(List.of(model), List.of(BoundKind.values()));
    var job = new BoundJob(model, study.boundsAt(0), PointState.fresh(study, 0).bounds(), 50);
    Set<String> checkpoints = new LinkedHashSet<>();
    for (BoundJob.Step step = job.next();
        !(step instanceof BoundJob.Done);
        step = Studies.advance(job, step)) {
      checkpoints.add(Json.compact(job.progress()));
    }
    assertThat(checkpoints).hasSizeGreaterThan(3);
    for (String checkpoint : checkpoints) {
      var resumed =
          new BoundJob(
              model, study.boundsAt(0), Json.MAPPER.readValue(checkpoint, BoundProgress.class), 7);
      assertThat(Json.compact(Studies.finish(resumed))).isEqualTo(Json.compact(job.progress()));
    }
  }
}
