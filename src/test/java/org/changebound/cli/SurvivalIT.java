package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.changebound.estimate.ChangeDetector;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;

/** Faults dealt to the real jar. */
class SurvivalIT extends WithProcesses {
  private static final String STUDY =
      "run examples/small.conf --no-dashboard --set engine.checkpoint=30ms --set engine.task-time=30ms";
  private static final String HELD =
      STUDY + " --set trials=20000 --set bounds=[joint] " + HeldEstimator.FLAGS;

  /** Has a rate for each sample, at once. */
  public static final class Verbose implements ChangeDetector {
    @Override
    public Detection detect(int[] counts, Context context) {
      return new Detection(
          new int[0], Arrays.stream(counts).mapToDouble(count -> count + 0.1).toArray());
    }
  }

  public static final class Hoards implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      return new double[500_000_000];
    }
  }

  @Test
  void killsAtSeededMomentsChangeNoByte() throws Exception {
    String study = STUDY + " --set trials=700001";
    var random = new SplittableRandom(1);
    long stored = 0;
    for (int kill = 0; kill < 6; kill++) {
      Jar.Running run = jar.start(study, "--workers", 1 + kill % 3, "--out", directory);
      if (kill % 3 == 0) {
        // Somewhere in start-up, or in the bounds.
        Thread.sleep(random.nextInt(300, 1500));
      } else {
        long wanted = stored + random.nextInt(10_000, 150_000);
        Jar.await("stored trials", () -> Jar.storedTrials(directory) >= wanted);
      }
      run.kill();
      assertThat(Jar.storedTrials(directory)).isBetween(stored, 2_100_002L);
      stored = Jar.storedTrials(directory);
    }
    assertResumesToUndisturbedBytes(study);
  }

  @Test
  void aKillLosesNoStoredBatchOfTheCertifiedFloor() throws Exception {
    String study =
        STUDY
            + " --set model.changes=3 --set sweep.snr-db=5 --set estimators=[] --set bounds=[certified] --certified-budget 0.5";
    Jar.Running run = jar.start(study, "--workers 1 --out", directory);
    Jar.await(
        "stored batches",
        () -> Files.exists(directory.resolve("run.db")) && certifiedTrials() > 5000);
    run.kill();
    assertThat(certifiedTrials()).isGreaterThan(5000);
    jar.start(study, "--out", directory).finish().succeeded();
    assertHasUndisturbedBytes(study);
  }

  /** Of the unfinished floor; 0 if it is finished. */
  private double certifiedTrials() {
    return RunDirectory.read(directory).points().get(0).bounds().unfinished().values().stream()
        .mapToDouble(kept -> kept.vectors().getOrDefault("trials", new double[1])[0])
        .sum();
  }

  @Test
  void aLiveRunRefusesASecondAndStopsTidilyOnSigterm() throws Exception {
    Jar.Running run = startHeld();
    Outcome.of(HELD, "--out", directory).failed(2, "still going");
    assertThat(Outcome.of("status --json", directory).json().get("state").asText())
        .isEqualTo("running");
    assertThat(Outcome.of("report", directory).succeeded().out()).contains("PARTIAL (running)");

    run.signal("TERM");
    Outcome stopped = run.finish();
    stopped.failed(130, "To resume: changebound run examples/small.conf");
    assertThat(stopped.out()).contains("PARTIAL (interrupted)");
    assertThat(directory.resolve("figure.svg")).content().contains("PARTIAL (interrupted)");
    JsonNode results = Json.MAPPER.readTree(directory.resolve("results.json").toFile());
    assertThat(
            results
                .get("points")
                .valueStream()
                .mapToLong(point -> point.get("trials").asLong())
                .sum())
        .isPositive()
        .isEqualTo(Jar.storedTrials(directory));
    assertResumesToUndisturbedBytes(HELD);
  }

  @Test
  void killsWhileAnEstimatorIsAddedAndRedoneCostTheOthersNothingAndChangeNoByte() throws Exception {
    String study =
        STUDY
            + " --set trials=600 --set bounds=[] --set compare-to=kept --jar target/test-classes --set estimators=[map,kept%s]";
    String both = study.formatted("," + HeldEstimator.class.getName());
    Path calls = folder.resolve("calls");
    var kept =
        new Outcome.Word(
            "--estimator=kept=while read -r l; do echo >> '%s'; echo [1,2,3]; done"
                .formatted(calls));
    Outcome.of(study.formatted(""), kept, "--out", directory).succeeded();
    for (String flags : List.of("", " --redo " + HeldEstimator.class.getName())) {
      Files.createFile(jar.hold());
      Jar.Running run = jar.start(both + flags, kept, "--out", directory);
      Jar.await("some of its trials", () -> Jar.storedTrials(directory) % 1800 > 0);
      run.kill();
      assertThat(Jar.storedTrials(directory)).isBetween(1L, 1799L);
      Files.delete(jar.hold());
      Outcome.of(both, kept, "--out", directory).succeeded();
      assertThat(Files.size(calls)).isEqualTo(1800);
      Files.copy(directory.resolve("measures.csv"), folder.resolve("after" + flags.length()));
    }
    Outcome.of(both, kept, "--out", folder.resolve("undisturbed")).succeeded();
    try (var results = Files.list(folder)) {
      assertThat(results.filter(file -> file.getFileName().toString().startsWith("after")))
          .hasSize(2)
          .allSatisfy(
              file ->
                  assertThat(file)
                      .hasSameBinaryContentAs(folder.resolve("undisturbed/measures.csv")));
    }
  }

  @Test
  void answersThatComeFasterThanCheckpointsDoNotFillTheMemory() throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("verbose.conf"),
            "study { scenarios = [{ length = 5000, rates = 2 }], estimators = [\"%s\"], measures = [alarms], trials = 4500 }, engine.checkpoint = 1h"
                .formatted(Verbose.class.getName()));
    jar.startAdding(
            "-Xmx150m",
            "run",
            study,
            "--jar target/test-classes --workers 2 --no-dashboard --out",
            directory)
        .finish()
        .succeeded();
    assertThat(Files.size(directory.resolve("run.db"))).isGreaterThan(9L * 5000 * 4500);
  }

  @Test
  void aDiskThatRefusesWritesHarmsNothingStored() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "needs prlimit");
    Jar.Running run = startHeld();
    long stored = Jar.storedTrials(directory);
    assertThat(
            new ProcessBuilder(
                    "/usr/bin/prlimit", "--fsize=3000", "--pid", Long.toString(run.process().pid()))
                .start()
                .waitFor())
        .isZero();
    run.finish().failed(1, "free space", "Work stored so far is safe");
    assertThat(Jar.storedTrials(directory)).isGreaterThanOrEqualTo(stored);
    assertResumesToUndisturbedBytes(HELD);
  }

  @Test
  void runningOutOfMemoryIsExplained() throws Exception {
    String flags =
        "--jar target/test-classes --set engine.attempts=1 --set bounds=[joint] --set estimators=[\""
            + Hoards.class.getName()
            + "\"]";
    jar.startAdding("-Xmx128m", STUDY, flags, "--out", directory)
        .finish()
        .failed(1, "out of memory", "-Xmx");
    assertThat(Outcome.of("status --json", directory).json().get("boundsDone").asInt())
        .isEqualTo(3);
  }

  @Test
  void aMillionSamplesFitInHalfAGigabyte() throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("long.conf"),
            "study { scenarios = [{ length = 1000000, rates = [2, 3], tau = 999999 }], estimators = [likelihood, pelt], margin = 200, trials = 2 }");

    Outcome run =
        jar.startWith(
                List.of("-Xmx512m", "-XX:+UseSerialGC"),
                Jar.FILE,
                "run --workers 2 --no-dashboard --json",
                study,
                "--out",
                directory)
            .finish();

    assertThat(
            run.json()
                .get("measures")
                .valueStream()
                .filter(row -> row.get("measure").asText().equals("hits")))
        .hasSize(3)
        .allMatch(row -> row.get("value").asDouble() > 0.999);
  }

  private Jar.Running startHeld() throws Exception {
    Files.createFile(jar.hold());
    Jar.Running run = jar.start(HELD, "--out", directory);
    Jar.await("stored trials", () -> Jar.storedTrials(directory) > 0);
    return run;
  }

  private void assertResumesToUndisturbedBytes(String study) throws Exception {
    Files.deleteIfExists(jar.hold());
    assertThat(jar.start(study, "--out", directory).finish().succeeded().err())
        .contains("Resuming");
    assertHasUndisturbedBytes(study);
  }

  private void assertHasUndisturbedBytes(String study) {
    Outcome.of(study, "--out", folder.resolve("undisturbed")).succeeded();
    assertThat(directory.resolve("results.csv"))
        .hasSameBinaryContentAs(folder.resolve("undisturbed/results.csv"));
  }
}
