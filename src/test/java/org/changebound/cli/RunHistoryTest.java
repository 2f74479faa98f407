package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.changebound.examples.CusumEstimator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run keeps of its own course, and what it says of intervals that cannot be trusted. */
class RunHistoryTest {
  private static final String STUDY =
      "run examples/small.conf --set model.length=20 --set sweep.snr-db=0 --set bounds=[known-rates] --no-dashboard";

  @TempDir Path folder;

  @Test
  void costsAndEventsAddUpOverResumesAndStayOutOfTheResults() throws IOException {
    Path resumed = folder.resolve("resumed");
    String estimators = "--set estimators=[map,%s]".formatted(CusumEstimator.class.getName());
    Outcome.of(STUDY, estimators, "--set trials=64 --out", resumed).succeeded();
    JsonNode first = status(resumed);
    assertThat(Outcome.of(STUDY, estimators, "--set trials=640 --out", resumed).succeeded().err())
        .containsPattern("has taken \\d+ s, and \\S+ core-hours");
    JsonNode second = status(resumed);
    assertThat(second.get("workDone").asDouble()).isOne();
    assertThat(second.get("events").findValuesAsText("kind"))
        .containsExactly("started", "ended", "resumed", "ended");
    for (String total : List.of("/cost/seconds", "/cost/coreSeconds")) {
      assertThat(second.at(total).asDouble()).isGreaterThan(first.at(total).asDouble());
    }
    assertThat(secondsOf(second, "known-rates"))
        .isPositive()
        .isEqualTo(secondsOf(first, "known-rates"));
    assertThat(secondsOf(second, CusumEstimator.class.getName()))
        .isGreaterThan(secondsOf(first, CusumEstimator.class.getName()));

    Outcome.of(STUDY, estimators, "--set trials=640 --out", resumed).succeeded();
    assertThat(status(resumed)).as("a run with nothing to do").isEqualTo(second);
    Path fresh = folder.resolve("fresh");
    Outcome.of(STUDY, estimators, "--set trials=640 --out", fresh).succeeded();
    assertThat(resumed.resolve("results.json"))
        .hasSameBinaryContentAs(fresh.resolve("results.json"));
  }

  @Test
  void aFrozenHistoryOpensAndAnOlderRunHasNone() throws IOException {
    JsonNode frozen = status(copyOf("format-5/history"));
    assertThat(frozen.get("events").findValuesAsText("kind"))
        .contains("started", "joined", "lost", "retry", "ended", "resumed");
    assertThat(frozen.at("/cost/complete").asBoolean()).isTrue();
    assertThat(secondsOf(frozen, "known-rates")).isPositive();
    assertThat(frozen.get("workDone").asDouble()).isStrictlyBetween(0.0, 1.0);

    JsonNode older = status(copyOf("format-5/precision"));
    assertThat(older.at("/cost/complete").asBoolean()).isFalse();
    assertThat(older.get("events")).isEmpty();
    assertThat(older.get("workDone").asDouble()).isStrictlyBetween(0.0, 1.0);
  }

  @Test
  void targetedSamplingIsAdvisedOnlyWhereLargeErrorsAreRare() {
    assertThat(
            Outcome.of(STUDY, "--set trials=30 --out", folder.resolve("short")).succeeded().out())
        .contains("Too few trials", "Run more trials")
        .doesNotContain("targeted", "few errors");
    assertThat(
            Outcome.of(STUDY, "--set sweep.snr-db=25 --out", folder.resolve("rare"))
                .succeeded()
                .out())
        .contains("Large errors are rare here, so use sampling = targeted");
  }

  private Path copyOf(String frozen) throws IOException {
    Path copy = Files.createDirectories(folder.resolve(frozen));
    Files.copy(Path.of("src/test/resources", frozen, "run.db"), copy.resolve("run.db"));
    return copy;
  }

  private static JsonNode status(Path directory) throws IOException {
    return Outcome.of("status --json", directory).json();
  }

  private static double secondsOf(JsonNode status, String name) {
    return status
        .at("/cost/parts")
        .valueStream()
        .filter(part -> part.get("name").asText().equals(name))
        .findAny()
        .orElseThrow()
        .get("coreSeconds")
        .asDouble();
  }
}
