package org.changebound.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.changebound.Studies;
import org.changebound.cli.Outcome;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.TrialSeeds;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands that fail, and are mended, beside others that do not. */
class FailingEstimatorsSlowTest {
  private static final String STUDY =
      "study { model { length = 20, alpha = [3, 9], beta = 1 }, bounds = [ziv-zakai], estimators = [map, good, bad], trials = 120 }\n"
          + "engine { back-off = 1ms }";
  // The line of the script that misbehaves follows, with the series' seed as $s.
  private static final String SCRIPT =
      """
      while read -r line; do
        s=${line##* }; s=${s%%?}
        %s
        echo "{\\"changes\\": [$((1 + s %% 19))]}"
      done
      """;

  @TempDir Path folder;
  private List<Integer> unlucky;

  /** The trials whose seed is a multiple of 16. */
  @BeforeEach
  void findUnluckyTrials() throws IOException {
    Files.writeString(folder.resolve("study.conf"), STUDY);
    Files.writeString(
        folder.resolve("good.sh"), SCRIPT.formatted("echo >> '" + folder.resolve("calls") + "'"));
    TrialSeeds seeds =
        Studies.file("model { length = 20, alpha = [3, 9], beta = 1 }")
            .study()
            .planAt(0)
            .range(0, 120, Generators.NONE)
            .estimatorSeeds();
    unlucky = IntStream.range(0, 120).filter(trial -> seeds.of(trial) % 16 == 0).boxed().toList();
    assertThat(unlucky).hasSizeGreaterThan(3).doesNotContain(0);
  }

  @Test
  void aFailureStopsOnlyItsEstimatorAndRedoReplacesOnlyThat() throws IOException {
    misbehave("exit 3");
    run("run", "").failed(1, "the estimator bad exited with code 3 on trial " + unlucky.get(0));
    assertThat(rows("run/results.csv", "method", "trials", "status"))
        .contains("map 120 complete", "good 120 complete", "bad " + unlucky.get(0) + " failed");

    misbehave(":");
    run("run", "").failed(2, "the file bad.sh of the estimator bad differs", "add --redo bad.");
    run("run", "--redo bda").failed(2, "Did you mean 'bad'?");
    run("run", "--redo bad").succeeded();
    assertThat(Files.size(folder.resolve("calls"))).isEqualTo(120);
    assertThat(RunDirectory.read(folder.resolve("run")).command()).doesNotContain("redo");
    assertHasAFreshRunsBytes("");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          echo too hard >&2; exit 3                      | exited with code 3: too hard
          echo '{"failed": "no luck"}'; continue         | gave up: no luck
          echo '{"failed": "no way"}'; exit 1            | gave up: no way
          echo '{"changes": [77]}'; continue             | gave a change outside the series, at 77
          echo thinking                                  | printed 'thinking'
          """)
  void countedFailuresAreTheRightTrialsAndEveryOutputSaysSo(String fault, String reason)
      throws IOException {
    misbehave(fault);
    run("run", "").failed(1, "on trial " + unlucky.get(0));
    String count = "--set on-failure=count";
    Outcome counted = run("run", count).succeeded();
    Path directory = folder.resolve("run");

    Files.writeString(
        folder.resolve("answers.csv"), Outcome.of("answers", directory).succeeded().out());
    assertThat(rows("answers.csv", "method", "trial", "failed"))
        .filteredOn(row -> !row.endsWith(" "))
        .containsExactlyElementsOf(
            unlucky.stream().map(trial -> "bad " + trial + " " + reason).toList());
    List<String> answers = rows("answers.csv", "seed", "changes");
    assertThat(answers)
        .hasSize(240)
        .filteredOn(row -> !row.endsWith(" "))
        .allMatch(FailingEstimatorsSlowTest::isItsSeedsAnswer);

    String said = "bad failed on %s of 120 trials".formatted(unlucky.size());
    for (String output :
        List.of(
            counted.out(),
            Outcome.of("status", directory).out(),
            Outcome.of("report --table markdown", directory).out(),
            Files.readString(directory.resolve("results.json")),
            Files.readString(directory.resolve("report.html")))) {
      assertThat(output).contains(said, reason).containsPattern("trial " + unlucky.get(0) + "\\b");
    }
    assertThat(Outcome.of("status --json", directory).json().get("trialsFailed").asInt())
        .isEqualTo(unlucky.size());
    assertThat(directory.resolve("figure.svg")).content().contains(said);
    assertThat(rows("run/measures.csv", "method", "measure", "value"))
        .contains("bad failures " + unlucky.size() / 120.0, "good failures 0");
    assertThat(rows("run/results.csv", "method", "trials", "flag", "rmse_over_floor"))
        .contains("bad " + (120 - unlucky.size()) + " conditional ");
    run("run", "").failed(2, "failed trials of bad", "--set on-failure=count", "--redo bad");
  }

  @Test
  void aCrashThatPassesIsStoredAndShown() throws IOException {
    misbehave("[ -e '%1$s'/$s ] || { : > '%1$s'/$s; exit 9; }".formatted(folder));
    String said = "bad crashed on %s of 120 trials".formatted(unlucky.size());
    assertThat(run("run", "").succeeded().out()).contains(said, "conditional on success");
    JsonNode status = Outcome.of("status --json", folder.resolve("run")).json();
    assertThat(status.get("retries").asInt()).isEqualTo(unlucky.size());
    assertThat(status.at("/warnings/0").asText()).contains(said, "--trial " + unlucky.get(0));
  }

  @Test
  void aHangStopsOnlyItsEstimatorEvenWhereFailuresAreCounted() throws IOException {
    misbehave("sleep 600");
    run("run", "--set on-failure=count --set engine.attempts=1 --set engine.deadline=1500ms")
        .failed(1, "the estimator bad hangs");
    assertThat(rows("run/results.csv", "method", "trials", "status"))
        .contains("map 120 complete", "good 120 complete");
  }

  @Test
  void aScriptThatGivesUpAndThenAnswersTooShiftsNoAnswer() throws IOException {
    misbehave("echo '{\"failed\": \"no luck\"}'; sleep 0.1");
    run("run", "--set on-failure=count --set engine.task-time=1ms")
        .failed(1, "printed more lines than it was sent");
    Files.writeString(
        folder.resolve("answers.csv"), Outcome.of("answers", folder.resolve("run")).out());
    assertThat(rows("answers.csv", "seed", "changes"))
        .hasSizeBetween(120, 120 + unlucky.get(0))
        .allMatch(FailingEstimatorsSlowTest::isItsSeedsAnswer);
  }

  @Test
  void aCommandThatIsNotFoundIsNoFailedTrial() throws IOException {
    Files.writeString(folder.resolve("bad.sh"), "no-such-program");
    run("run", "--set on-failure=count").failed(1, "exited with code 127", "not found");
  }

  @Test
  void aDamagedAnswerIsNeverMeasured() throws Exception {
    misbehave(":");
    run("run", "").succeeded();
    try (var database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("run/run.db"));
        var sql = database.createStatement()) {
      sql.execute("UPDATE answers SET checksum = checksum + 1 WHERE owner = 'bad'");
    }
    run("run", "--set measures=[mae]")
        .failed(1, "the kept answers of the estimator bad are damaged");
    run("run", "--set measures=[mae] --redo bad").succeeded();
    assertHasAFreshRunsBytes("--set measures=[mae]");
  }

  private static boolean isItsSeedsAnswer(String row) {
    return row.endsWith(" " + (1 + Integer.parseInt(row.split(" ", -1)[0]) % 19));
  }

  private void misbehave(String how) throws IOException {
    Files.writeString(
        folder.resolve("bad.sh"), SCRIPT.formatted("if [ $((s % 16)) = 0 ]; then " + how + "; fi"));
  }

  private Outcome run(String directory, String flags) {
    return Outcome.of(
        "run",
        folder.resolve("study.conf"),
        (flags + " --no-dashboard --out").strip(),
        folder.resolve(directory),
        "--estimator",
        new Outcome.Word("good=sh " + folder.resolve("good.sh")),
        "--estimator",
        new Outcome.Word("bad=sh " + folder.resolve("bad.sh")));
  }

  private void assertHasAFreshRunsBytes(String flags) {
    run("fresh", flags).succeeded();
    for (String name : List.of("results.csv", "measures.csv", "results.json")) {
      assertThat(folder.resolve("run").resolve(name))
          .hasSameBinaryContentAs(folder.resolve("fresh").resolve(name));
    }
  }

  /** Some columns of each row, with spaces between them. */
  private List<String> rows(String file, String... columns) throws IOException {
    try (var rows =
        CSVParser.parse(
            folder.resolve(file), UTF_8, CSVFormat.RFC4180.builder().setHeader().get())) {
      return rows.stream()
          .map(row -> Stream.of(columns).map(row::get).collect(Collectors.joining(" ")))
          .toList();
    }
  }
}
