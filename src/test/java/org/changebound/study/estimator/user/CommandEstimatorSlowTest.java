package org.changebound.study.estimator.user;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.changebound.cli.Jar;
import org.changebound.cli.Outcome;
import org.changebound.cli.Replays;
import org.changebound.examples.CusumEstimator;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandEstimatorSlowTest {
  private static final String STUDY =
      "examples/small.conf --no-dashboard --set trials=200 --set sweep.snr-db=[0,3] --set bounds=[known-changes] --set engine.back-off=1ms --set engine.attempts=2";

  @TempDir Path folder;

  @Test
  void thePythonExampleAgreesWithTheJavaOne() throws IOException {
    String java = CusumEstimator.class.getName();
    run("python3 examples/estimator.py", "--set estimators=[mine," + java + "]").succeeded();
    assertThat(rowsOf("mine")).hasSize(6).isEqualTo(rowsOf(java));
  }

  @Test
  void aLineHasTheCountsAndThePriorButNotTheTruth() throws IOException {
    Path seen = folder.resolve("seen");
    run(
            script("while read -r l; do echo \"$l\" >> '" + seen + "'; echo '[1,1,1]'; done"),
            "--workers 1")
        .succeeded();
    JsonNode line = Json.MAPPER.readTree(Files.readAllLines(seen).get(0));
    assertThat(line.properties())
        .extracting(Map.Entry::getKey)
        .containsExactly("counts", "length", "tau", "alpha", "beta", "changes", "options", "seed");
    assertThat(Outcome.of("simulate", folder.resolve("run"), "--trial 0").succeeded().out())
        .contains(line.get("counts").toString().replaceAll("[\\[\\]]", ""));
  }

  @Test
  void oneProcessServesAWorkerAndItsStderrIsLogged() throws IOException {
    run(
            script("echo hello from $$ >&2; while read -r l; do echo '[null, null, 40]'; done"),
            "--workers 1")
        .succeeded();
    assertThat(Files.readString(folder.resolve("run/run.log")))
        .containsOnlyOnce("mine says: hello");
    assertThat(rowsOf("mine")).hasSize(2).allMatch(row -> row.contains(",t1,"));
    assertThat(Outcome.of("report", folder.resolve("run")).succeeded().out()).doesNotContain("NaN");
    assertThat(folder.resolve("run/results.json")).content().doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "sed 's/.*/[1,1,1]/' | cat # does not flush",
        "while read -r l; do echo loading; done # printed 'loading' on trial",
        "while read -r l; do echo '[1, 2]'; done # one JSON array of 3 numbers",
        "while read -r l; do echo '[1, 2, NaN]'; done # returned NaN for t1",
        "while read -r l; do printf '[1,1,1]\\n[1,1,1]\\n'; done # printed more lines than it was sent",
        "read -r l; echo '[1,1,1]'; while read -r l; do echo '[1,null,1]'; done # gave null for lambda2",
        "echo no module named scipy >&2; exit 3 # exited with code 3",
        "echo no module named scipy >&2; exit 3 # last words on stderr: no module named scipy",
      })
  void aCommandThatMisbehavesIsToldHow(String body, String message) throws IOException {
    run(script(body), "--set sweep.snr-db=0").failed(1, "the estimator mine", message);
  }

  @Test
  void aHangNamesItsTrialAndLeavesNoProcess() throws Exception {
    Path pids = folder.resolve("pids");
    String hangs =
        "while read -r l; do case $l in '{\"counts\": [20,'*) echo $$ >> '"
            + pids
            + "'; exec sleep 600;; esac; echo '[1,1,1]'; done";
    Outcome outcome = run(script(hangs), "--set sweep.snr-db=0 --set engine.deadline=300ms");
    outcome.failed(1, "the estimator mine", "hangs");
    assertThat(Replays.firstCount(outcome, folder.resolve("run"))).isEqualTo(20);
    Jar.awaitEnd(pids);
  }

  @Test
  void aResumeRefusesAnEditedScriptButNotAMovedOne() throws IOException {
    String body = "while read -r l; do echo '[1,1,1]'; done";
    run(script(body), "--set trials=50").succeeded();
    Path moved =
        Files.copy(
            folder.resolve("mine.sh"),
            Files.createDirectory(folder.resolve("elsewhere")).resolve("mine.sh"));
    run("sh " + moved, "--set trials=100").succeeded();
    run("sh " + moved + " --fast", "--set trials=150")
        .failed(2, "the command of the estimator mine differs");
    run(script(body.replace('1', '2')), "--set trials=150")
        .failed(2, "the file mine.sh of the estimator mine differs", "new --out");
    assertThat(Jar.storedTrials(folder.resolve("run"))).isEqualTo(200);
  }

  @Test
  void aRunDirectoryNeverSuppliesTheCommand() throws IOException {
    Path ran = folder.resolve("ran");
    run(script("touch '" + ran + "'; while read -r l; do echo '[1,1,1]'; done"), "--set trials=50")
        .succeeded();
    Files.delete(ran);
    Outcome.of("run", STUDY, "--set estimators=[mine] --out", folder.resolve("run"))
        .failed(2, "add --estimator mine=COMMAND");
    Outcome.of("report", folder.resolve("run")).succeeded();
    assertThat(ran).doesNotExist();
    Outcome.of("run --estimator map=true").failed(2, "is taken");
    Outcome.of("run --estimator mine.py").failed(2, "NAME=COMMAND");
  }

  private String script(String body) throws IOException {
    return "sh " + Files.writeString(folder.resolve("mine.sh"), body);
  }

  private Outcome run(String command, String flags) {
    return Outcome.of(
        "run",
        STUDY,
        "--set estimators=[mine]",
        flags,
        "--estimator",
        new Outcome.Word("mine=" + command),
        "--out",
        folder.resolve("run"));
  }

  private List<String> rowsOf(String estimator) throws IOException {
    return Files.readAllLines(folder.resolve("run/results.csv")).stream()
        .filter(row -> row.contains("," + estimator + ","))
        .map(row -> row.replace(estimator, ""))
        .toList();
  }
}
