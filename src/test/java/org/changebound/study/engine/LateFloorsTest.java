package org.changebound.study.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.changebound.Studies;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.result.PointState;
import org.changebound.study.result.ResultRow;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.schedule.Task;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.answer.KeptAnswers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a point stops for its precision must not depend on when its floors arrive. */
class LateFloorsTest {
  // One series in 10,000 has a count, and those carry 1% of each rate's error. Until one is seen,
  // the intervals are narrow and under their floors.
  private static final String STUDY =
      "model { length = 40, tau = 2, alpha = [0.01, 0.01], beta = 4000 }, averaging = posterior,"
          + " estimators = [posterior-mean], bounds = [known-changes, ziv-zakai], precision = 0.05, trials = 1e6";

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 7})
  void floorsThatComeFirstLastOrInALaterRunGiveTheSameBytes(int seed) {
    StudyFile file = Studies.file(STUDY, "seed=" + seed);
    List<PointState> fresh = PointState.allFresh(file.study());
    Snapshot last =
        run(file, fresh, Task.BoundPart.class, point -> point.trials().of(Track.of(0)).precise());
    PointState end = last.points().get(0);
    assertThat(end.trials().of(Track.of(0)).precise()).isTrue();
    assertThat(ResultRow.all(last)).isNotEmpty().noneMatch(ResultRow::underFloor);

    StudyFile bare = Studies.file(STUDY, "seed=" + seed, "bounds=[]");
    PointState early =
        run(bare, PointState.allFresh(bare.study()), Task.class, point -> true).points().get(0);
    assertThat(early.trials().trials()).isLessThan(end.trials().trials());

    var stoppedWrongly = new PointState(early.trials(), end.bounds(), List.of());
    var floorsFirst = new PointState(fresh.get(0).trials(), end.bounds(), List.of());
    assertThat(List.of(stoppedWrongly.resumed(file.study(), 0), floorsFirst, fresh.get(0)))
        .extracting(start -> ResultsCsv.of(run(file, List.of(start), Task.class, point -> true)))
        .containsOnly(ResultsCsv.of(last));
  }

  /** Tasks of one kind wait until the point has come so far. */
  private static Snapshot run(
      StudyFile file, List<PointState> stored, Class<?> held, Predicate<PointState> release) {
    var watched = new AtomicReference<>(stored.get(0));
    TaskRunner runner =
        (task, heartbeat) -> {
          while (held.isInstance(task) && !release.test(watched.get())) {
            heartbeat.beat();
            LockSupport.parkNanos(1_000_000);
          }
          return task.run(Studies.ESTIMATORS, heartbeat);
        };
    try (var engine =
        new Engine(file.study(), stored, file.settings(), 4, runner, KeptAnswers.NONE, null)) {
      for (int i = 0; i < 6000 && !engine.await(Duration.ofMillis(10)); i++) {
        PointState now = engine.snapshot().points().get(0);
        watched.updateAndGet(before -> release.test(before) ? before : now);
      }
      Snapshot end = engine.stop();
      assertThat(end.state()).isEqualTo(RunState.FINISHED);
      assertThat(end.activity().retries()).isZero();
      return end;
    }
  }
}
