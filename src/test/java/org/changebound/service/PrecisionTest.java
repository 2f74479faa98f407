package org.changebound.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.changebound.cli.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** run --precision, as a user meets it. */
class PrecisionTest {
  private static final String DEFAULT_STUDY =
      "--set sweep.snr-db=[0,15] --set bounds=[known-changes]";
  private static final String WIDE = "Some intervals are wide";

  @TempDir Path folder;

  @Test
  void everyIntervalIsThatNarrowAndTheBytesDoNotDependOnTheWorkers() throws IOException {
    assertThat(run("one", DEFAULT_STUDY, "--precision 0.02 --workers 1").err())
        .doesNotContain(WIDE, "not reached");
    run("three", DEFAULT_STUDY, "--precision 0.02 --workers 3 --set engine.task-time=1ms");
    assertThat(folder.resolve("one/results.json"))
        .hasSameBinaryContentAs(folder.resolve("three/results.json"));
    List<String[]> rows =
        Files.readAllLines(folder.resolve("one/results.csv")).stream()
            .map(line -> line.split(",", -1))
            .filter(row -> List.of("map", "posterior-mean").contains(row[6]))
            .toList();
    assertThat(rows)
        .hasSize(12)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row[11]) - Double.parseDouble(row[10]))
                    .isBetween(1e-4, 2 * 0.02 * Double.parseDouble(row[9])));
  }

  @Test
  void aWideRunNamesTheFlagAndItsAdviceWorks() {
    String study = "examples/small.conf --set bounds=[] --set sweep.snr-db=0";
    assertThat(run("plain", study).err())
        .contains(WIDE, "add --precision 0.01 --set trials=null, with a new --out.");
    assertThat(run("advised", study, "--precision 0.01 --set trials=null").err())
        .doesNotContain(WIDE, "not reached");
    assertThat(run("narrow", study, "--set trials=200000").err()).doesNotContain("--precision");
  }

  @Test
  void aCapThatComesFirstIsNamedAndCanBeRaised() {
    assertThat(run("capped", DEFAULT_STUDY, "--precision 0.02 --set trials=5000").err())
        .contains("not reached within the cap of 5,000 trials at point 0", "--set trials=50000.");
    assertThat(run("capped", DEFAULT_STUDY, "--precision 0.02 --set trials=50000").err())
        .contains("Resuming")
        .doesNotContain("not reached");
  }

  @Test
  void scenariosReachItToo() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("step.conf"),
            "study { scenarios = [{ length = 30, rates = [2, 5], at = [15] }], estimators = [pelt], measures = [hits] }");
    JsonNode hits =
        run("step", file, "--precision 0.01 --json").json().findValue("measures").get(0);
    assertThat(hits.get("high").asDouble() - hits.get("low").asDouble()).isBetween(0.01, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1", "-0.1", "5", "NaN", "1%"})
  void aValueThatIsNoShareIsRefused(String value) {
    Outcome.of("run --no-dashboard --out", folder.resolve("bad"), "--precision=" + value)
        .failed(2, "--precision", value);
    assertThat(folder.resolve("bad")).doesNotExist();
  }

  private Outcome run(String directory, Object study, String... flags) {
    String all = ("--no-dashboard " + String.join(" ", flags)).strip();
    return Outcome.of("run", study, all, "--out", folder.resolve(directory)).succeeded();
  }
}
