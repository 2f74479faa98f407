package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.changebound.Changebound;
import org.changebound.cli.Outcome;
import org.changebound.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interval that lies under its floor is wrong, and every output says so. */
public class UnderFloorTest {
  /** Its trials see no count, and the rare series with one carry 1% of lambda2's error. */
  public static final String MISSES_RARE_COUNTS =
      "study { model { length = 40, tau = 2, alpha = [0.01, 0.01], beta = 4000 },"
          + " averaging = posterior, bounds = [known-changes], trials = 500 }";

  @TempDir Path folder;

  @Test
  void aRunFlagsItInEveryOutput() throws IOException {
    Path study = Files.writeString(folder.resolve("study.conf"), MISSES_RARE_COUNTS);
    Path out = folder.resolve("run");
    assertThat(Outcome.of("run", study, "--no-dashboard --out", out).succeeded().out())
        .containsPattern("lambda2 .* \\(too low\\) !!")
        .contains("!! The interval lies under the floor");
    assertThat(Files.readAllLines(out.resolve("results.csv")))
        .filteredOn(row -> row.contains("under-floor"))
        .singleElement()
        .asString()
        .contains("lambda2,posterior-mean");
    JsonNode results = Json.MAPPER.readTree(out.resolve("results.json").toFile());
    assertThat(results.at("/points/0/estimators/posterior-mean/underFloor"))
        .hasToString("[false,true,false]");
    assertThat(out.resolve("figure.svg")).content().contains("Hollow marks under the floor");
    assertThat(Changebound.run(study, out))
        .filteredOn(Changebound.Result::underFloor)
        .extracting(Changebound.Result::parameter)
        .containsExactly("lambda2");
    assertThat(
            Outcome.of("run", study, "--set sweep.length=[40,41] --no-dashboard --out", out).out())
        .contains("are too low: lambda2 of point 0");
  }

  @Test
  void scoreFlagsEstimatesThatHaveSeenTheTruth() throws IOException {
    String study = "examples/small.conf --point 0 --trials 300 --set bounds=[ziv-zakai]";
    var lines = Outcome.of("simulate", study).succeeded().out().lines().toList();
    int column = List.of(lines.get(0).split(",", -1)).indexOf("t1");
    var estimates = new StringBuilder("trial,t1\n");
    for (int trial = 0; trial < 300; trial++) {
      double truth = Double.parseDouble(lines.get(trial + 1).split(",", -1)[column]);
      estimates.append(trial).append(',').append(truth + trial % 3 - 1).append('\n');
    }
    Path file = Files.writeString(folder.resolve("estimates.csv"), estimates);
    assertThat(Outcome.of("score", study, file).succeeded().out())
        .contains("300  !!", "!! The interval lies under the floor");
    assertThat(Outcome.of("score", study, file, "--json").json().at("/scores/0/underFloor"))
        .hasToString("true");
  }
}
