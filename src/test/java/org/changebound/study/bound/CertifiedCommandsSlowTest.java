package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.Changebound;
import org.changebound.cli.Outcome;
import org.changebound.model.Model;
import org.changebound.text.Json;
import org.changebound.text.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The certified floor, as users meet it. */
class CertifiedCommandsSlowTest {
  private static final String TWO_CHANGES = "bound --length 12 --alpha 3,6,3 --beta 1";
  private static final String STUDY =
      "examples/small.conf --set model.changes=2 --set model.length=12 --set model.beta=1 --set sweep.snr-db=[-5,0] --set trials=50";
  private static final String STATISTICAL =
      "is statistical: each value is too high with a chance of at most 1e-9. It rests on the same solver as posterior-mean";

  @TempDir Path folder;

  @Test
  void itIsADefaultForSeveralChangesAndTheSameInJava() throws IOException {
    JsonNode json = Outcome.of(TWO_CHANGES, "--json").json();
    assertThat(json.get("certified").fieldNames())
        .toIterable()
        .containsExactly("mse", "delta", "estimate", "estimateStdError", "fewErrors", "trials");
    assertThat(json.at("/floor/source/4").asText()).isEqualTo("certified");
    double floor = json.at("/certified/mse/4").asDouble();
    double estimate = json.at("/certified/estimate/4").asDouble();
    assertThat(estimate / floor).isBetween(1.001, 1.01 * 1.01);
    // ln(64 / 1e-9) makes the limit about seven standard errors.
    assertThat((estimate - floor) / json.at("/certified/estimateStdError/4").asDouble())
        .isBetween(6.5, 8.0);
    assertThat(Changebound.floors(Model.of(12, List.of(3.0, 6.0, 3.0), 1)).get(4))
        .isEqualTo(new Changebound.Floor("t2", floor, "certified"));
  }

  @Test
  void forOneChangeItMustBeNamed() throws IOException {
    String oneChange = "bound --length 12 --alpha 3,6 --beta 1";
    JsonNode usual = Outcome.of(oneChange, "--json").json();
    assertThat(usual.get("certified").isNull()).isTrue();
    assertThat(usual.get("leftOut")).isEmpty();
    JsonNode named = Outcome.of(oneChange, "--bounds certified --json").json();
    assertThat(named.at("/floor/mse/2").asDouble() / usual.at("/limit/mse/2").asDouble())
        .isBetween(0.97, 1.0);
  }

  @Test
  void theTableSaysThatItIsStatisticalAndWhenItIsLoose() {
    assertThat(Outcome.of(TWO_CHANGES, "--bounds certified").succeeded().out())
        .contains(STATISTICAL)
        .containsPattern("t2 +1\\.\\d+ +0\\.00\\d+ +1\\.0(0\\d|10)")
        .doesNotContain("budget");
    assertThat(
            Outcome.of(TWO_CHANGES, "--bounds certified --certified-budget 0.01").succeeded().out())
        .contains("Note: certified reached its budget");
  }

  @Test
  void aResumedRunTopsItUpToAFreshRunsBytesAndNeverLowersIt() throws IOException {
    assertThat(run("topped", "--certified-budget 0.01").succeeded().out())
        .contains(STATISTICAL, "At some points: certified reached its budget");
    assertThat(folder.resolve("topped/results.csv"))
        .content()
        .containsPattern("t1,certified,.*,loose,");
    assertThat(folder.resolve("topped/figure.svg"))
        .content()
        .contains(STATISTICAL)
        .doesNotContain("proven");
    run("topped", "--set certified-budget=2 --workers 1").succeeded();
    run("fresh", "--certified-budget 2 --workers 3").succeeded();
    for (String file : List.of("results.csv", "results.json")) {
      assertThat(folder.resolve("topped").resolve(file))
          .hasSameBinaryContentAs(folder.resolve("fresh").resolve(file));
    }
    assertThat(folder.resolve("topped/results.csv"))
        .content()
        .containsPattern("t1,certified,.*,statistical,")
        .doesNotContain("loose");
    run("topped", "--workers 1").failed(2, "certified-budget is 1 now, but was 2");
  }

  @Test
  void aRunSaysHowLooseTheFloorIsAndWhereItCannotTell() throws IOException {
    String table =
        run("run", "--set sweep.snr-db=[0,30] --set model.length=20 --certified-budget 0.01")
            .succeeded()
            .out();
    JsonNode bounds =
        Json.MAPPER.readTree(folder.resolve("run/results.json").toFile()).at("/points/0/bounds");
    double widest =
        IntStream.range(0, 5)
            .mapToDouble(
                i ->
                    bounds.at("/certified/estimate").get(i).asDouble()
                        / bounds.at("/floor/mse").get(i).asDouble())
            .max()
            .orElseThrow();
    String[] lines = {
      "the least RMSE is estimated at up to "
          + Text.rounded(Math.sqrt(widest), 4)
          + " times the floor",
      "to tell how tight the floor is for t1 at snr-db 30, and for 1 other."
    };
    assertThat(table).contains(lines);
    assertThat(folder.resolve("run/figure.svg")).content().contains(lines);
  }

  @Test
  void scoreMeasuresAgainstIt() throws IOException {
    Path estimates =
        Files.writeString(
            folder.resolve("estimates.csv"),
            Outcome.of("simulate", STUDY)
                .succeeded()
                .out()
                .replaceFirst("lambda1.*,t2", "true_lambda1,true_lambda2,true_lambda3,t2,true_t2"));
    assertThat(Outcome.of("score", STUDY, estimates, "--certified-budget 0.02").succeeded().out())
        .containsPattern("t2 +\\S+ +certified")
        .contains(STATISTICAL, "reached its budget");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bound --length 9 --alpha 3,6,3 --beta 1 --certified-budget 0         | from 0.001 to 1000000, but is 0
      bound --length 9 --alpha 3,6,3 --beta 1 --certified-budget NaN       | but is NaN
      bound --length 9 --alpha 3,6 --beta 1 --certified-budget 2           | Name it among the bounds
      bound --length 9 --alpha 3,6,3 --beta 1 --certified-budget 2 --h 1,1 | no use with it
      run --certified-budget 2                                             | Name it among the bounds
      run examples/three-changes.conf --set certified-budget=4s            | must be a finite number
      """)
  void aBudgetOutOfRangeOrWithoutUseIsRefused(String command, String message) {
    Outcome.of(command).failed(2, message);
  }

  private Outcome run(String directory, String flags) {
    return Outcome.of("run", STUDY, flags, "--no-dashboard --out", folder.resolve(directory));
  }
}
