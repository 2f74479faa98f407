package org.changebound.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.cli.Outcome;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.report.MeasuresCsv;
import org.changebound.study.report.ResultsCsv;
import org.changebound.study.report.ResultsJson;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.store.RunDirectory;
import org.changebound.text.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A study that is edited and run again in its directory gives what a fresh run of it gives. */
class ChangingStudiesSlowTest {
  private static final List<String> KINDS =
      List.of(
          "model { length = 20, alpha = [3, 9], beta = 1 }, bounds = [ziv-zakai]",
          "model { length = 20, alpha = 3, beta = 1 }, sweep.snr-db = [0, 8], bounds = [], sampling = importance, averaging = posterior",
          "scenarios = [{ length = 20, rates = [2] }, { length = 20, rates = [2, 6], tau = 15 }]");

  @TempDir Path folder;

  /** For a longer run, set the property changingStudies to the number of seeds. */
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("changingStudies", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void whateverIsEditedTheBytesAreAFreshRunsAndEachSeriesIsAnsweredOnce(long seed) {
    var random = new Random(seed * 7919);
    String kind = KINDS.get((int) (seed % KINDS.size()));
    // With a precision, trials that a dropped built-in estimator has asked for would stay.
    boolean precision = seed / KINDS.size() % 2 == 1;
    List<String> builtIn = new ArrayList<>(List.of("pelt", "likelihood"));
    builtIn.addAll(kind.startsWith("model") ? EstimatorRegistry.EXACT : List.of());
    Set<String> listed = new LinkedHashSet<>();
    long trials = 0;
    for (int edit = 0; edit < 4; edit++) {
      listed.removeIf(name -> !precision);
      builtIn.stream().filter(name -> random.nextInt(3) == 0).forEach(listed::add);
      List<String> estimators = new ArrayList<>(listed);
      List<String> titles = new ArrayList<>(listed);
      for (int own = 0; own < 3; own++) {
        if (random.nextBoolean() || (own == 2 && titles.isEmpty())) {
          titles.add("own" + own);
          estimators.add(CountedDetector.entry("own" + own, own, own == 1 ? 9 : 0));
        }
      }
      Collections.shuffle(estimators, random);
      trials += random.nextInt(edit == 0 ? 1 : 0, precision ? 9000 : 700);
      String study =
          "%s, seed = %s, trials = %s, estimators = %s, on-failure = count, margin = %s%s%s%s"
              .formatted(
                  kind,
                  seed,
                  trials,
                  estimators,
                  1 + random.nextInt(2),
                  List.of(
                          "",
                          ", measures = [f1, rmse]",
                          ", measures = [hits, failures, signal-mse]")
                      .get(random.nextInt(3)),
                  titles.size() > 1 && random.nextBoolean()
                      ? ", compare-to = " + titles.get(random.nextInt(titles.size()))
                      : "",
                  precision ? ", precision = 0.1" : "");
      String edited = results(run(study, "edited", 1 + random.nextInt(3)));
      int[] calls =
          IntStream.range(0, 3).map(own -> CountedDetector.takeMostCalls("own" + own)).toArray();
      assertThat(Arrays.stream(calls).max().orElseThrow()).as(study).isLessThanOrEqualTo(1);
      assertThat(edited).as(study).isEqualTo(results(run(study, "fresh" + edit, 2)));
      IntStream.range(0, 3).forEach(own -> CountedDetector.takeMostCalls("own" + own));
    }
  }

  @Test
  void aNewMeasureMarginOrPairCallsNobodyAndAnAddedEstimatorOnlyItself() {
    String first = CountedDetector.entry("first", 0, 0);
    String second = CountedDetector.entry("second", 1, 7);
    String study = KINDS.get(2) + ", trials = 300, on-failure = count, estimators = [%s]";
    run(study.formatted(first), "run", 2);
    assertThat(CountedDetector.takeMostCalls("first")).isOne();

    run(study.formatted(second), "run", 2);
    assertThat(CountedDetector.takeMostCalls("second")).isOne();
    Snapshot paired =
        run(
            study.formatted(first + ", " + second)
                + ", measures = [bias], margin = 0, compare-to = first",
            "run",
            2);
    assertThat(MeasuresCsv.measures(paired, Csv::cell)).contains("bias,t1,first,");
    assertThat(CountedDetector.takeMostCalls("first") + CountedDetector.takeMostCalls("second"))
        .isZero();
  }

  @Test
  void pastTheLimitAnswersAreAskedForAgainWithTheSameResults() {
    String study =
        KINDS.get(0)
            + ", trials = 300, estimators = [map, "
            + CountedDetector.entry("unkept", 1, 0)
            + "]";
    run(study, "run", 2, "engine.answers-megabytes=0");
    assertThat(CountedDetector.takeMostCalls("unkept")).isOne();
    run(study, "run", 2, "trials=400");
    CountedDetector.takeMostCalls("unkept");
    assertThat(Outcome.of("answers", folder.resolve("run")).succeeded())
        .satisfies(
            outcome -> assertThat(outcome.out().lines()).hasSize(101),
            outcome -> assertThat(outcome.err()).contains("unkept to 300 trials are not kept"));

    String[] paired = {"trials=400", "compare-to=map"};
    String resumed = results(run(study, "run", 2, paired));
    assertThat(CountedDetector.takeMostCalls("unkept")).isOne();
    assertThat(resumed).isEqualTo(results(run(study, "fresh", 2, paired)));
  }

  private Snapshot run(String study, String directory, int workers, String... overrides) {
    try (var run =
        new DurableRun(
            Studies.file(study, overrides),
            Studies.ESTIMATORS,
            folder.resolve(directory),
            List.of(),
            "",
            Caller.FLAGS)) {
      assertThat(run.work(workers, null, now -> true).state())
          .as(study)
          .isEqualTo(RunState.FINISHED);
    }
    return RunDirectory.read(folder.resolve(directory)).snapshot(false);
  }

  private static String results(Snapshot run) {
    return ResultsCsv.of(run) + MeasuresCsv.measures(run, Csv::cell) + ResultsJson.of(run);
  }
}
