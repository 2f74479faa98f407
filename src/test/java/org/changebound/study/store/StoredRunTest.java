package org.changebound.study.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.result.JobFailure;
import org.changebound.study.result.PointState;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredRunTest {
  private static final String STUDY =
      "model { length = 12, alpha = 3, changes = 2, beta = 1 }, sweep.snr-db = [0, 5], trials = 4099";
  private static final Fingerprint CODE = new Fingerprint(Map.of("the script", "1"));

  @TempDir Path folder;

  @Test
  void everyKindOfBoundAndAnUnfinishedBatchComeBackToTheBit() {
    Study study = study("certified-budget=0.01");
    PointState worked = worked(study, 1);
    try (var directory = claim(study, CODE)) {
      directory.save(List.of(PointState.fresh(study, 0), worked));
    }
    PointState found = RunDirectory.read(folder).points().get(1);
    assertThat(found.trials().of(Track.of(1)).tail().trials()).isEqualTo(3);
    assertThat(Json.compact(found.trials())).isEqualTo(Json.compact(worked.trials()));
    assertThat(found.bounds().found().known()).hasSizeGreaterThan(6);
    assertThat(Studies.json(found.bounds().found()))
        .isEqualTo(Studies.json(worked.bounds().found()));
  }

  @Test
  void aFailedBoundComesBackByNameAndIsTriedAgainOnResuming() {
    Study study = study();
    var failure = JobFailure.ofBounds("a task", "a cause", 1, List.of(BoundRegistry.COVERING));
    try (var directory = claim(study, CODE)) {
      directory.save(List.of(PointState.fresh(study, 0).with(failure), PointState.fresh(study, 1)));
    }
    assertThat(RunDirectory.read(folder).points().get(0).failures()).containsExactly(failure);
    try (var directory = claim(study, CODE)) {
      assertThat(directory.stored().points().get(0).boundsToDo())
          .containsExactlyInAnyOrderElementsOf(study.boundsAt(0));
    }
  }

  @Test
  void anOlderReleasesFailureStandsForAllUnfinishedBounds() throws IOException {
    Study study = study();
    FailureRecord older =
        Json.MAPPER.readValue(
            "{\"task\":\"a task\",\"cause\":\"a cause\",\"attempts\":5}", FailureRecord.class);
    assertThat(older.toFailure(PointState.fresh(study, 0).bounds()).bounds())
        .isEqualTo(study.boundsAt(0));
  }

  @Test
  void workIsFoundByItsModelWhereverThatLiesInTheSweep() {
    Study study = study("bounds=[]");
    try (var directory = claim(study, CODE)) {
      directory.save(List.of(PointState.fresh(study, 0), worked(study, 1)));
    }
    try (var directory = claim(study("bounds=[]", "sweep.snr-db=[-5,0,3,5]"), CODE)) {
      assertThat(directory.stored().points())
          .extracting(point -> point.trials().trials())
          .containsExactly(0L, 0L, 0L, 4099L);
    }
  }

  @Test
  void otherCodeIsRefusedOnlyOnceThereAreTrials() {
    Study study = study("bounds=[]");
    var edited = new Fingerprint(Map.of("the script", "2"));
    claim(study, CODE).close();
    try (var directory = claim(study, edited)) {
      directory.save(List.of(worked(study, 0), PointState.fresh(study, 1)));
    }
    assertThatThrownBy(() -> claim(study, CODE)).hasMessageContaining("the script differs");
    // The refusal has let go of the directory.
    assertThat(RunDirectory.isLive(folder)).isFalse();
  }

  @Test
  void aDirectoryHasOneRunAtATime() {
    try (var unused = claim(study(), CODE)) {
      assertThat(RunDirectory.isLive(folder)).isTrue();
      assertThatThrownBy(() -> claim(study(), CODE)).hasMessageContaining("in use");
    }
    assertThat(RunDirectory.isLive(folder)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1", "format-2", "format-3"})
  void claimingAnOlderFormatConvertsItAndKeepsItsWork(String frozen) throws IOException {
    Path file =
        Files.copy(Path.of("src/test/resources", frozen, "run.db"), folder.resolve("run.db"));
    StoredRun before = RunDirectory.read(folder);
    Fingerprint code = Studies.ESTIMATORS.code(before.study().estimators(), List.of()).series();
    claim(before.study(), code).close();
    try (var database = RunDatabase.open(file)) {
      assertThat(database.read().version()).isEqualTo(Migrations.CURRENT_VERSION);
    }
    assertThat(before.snapshot(false).trialsDone()).isPositive();
    assertThat(ResultsCsv.of(RunDirectory.read(folder).snapshot(false)))
        .isEqualTo(ResultsCsv.of(before.snapshot(false)));
  }

  private static Study study(String... overrides) {
    return Studies.file(STUDY, overrides).study();
  }

  private RunDirectory claim(Study study, Fingerprint code) {
    var all =
        new StudyCode(code, Studies.ESTIMATORS.code(study.estimators(), List.of()).estimators());
    return RunDirectory.claim(
        folder,
        new RunRequest(study, all, Set.of(), 0, "changebound run"),
        List.of(),
        Caller.FLAGS);
  }

  private static PointState worked(Study study, int point) {
    TrialPlan plan = study.planAt(point);
    BoundProgress bounds =
        Studies.finish(
            plan.model(), PointState.fresh(study, point).bounds(), 65_536, (task, progress) -> {});
    return new PointState(Studies.progress(plan), bounds, List.of());
  }
}
