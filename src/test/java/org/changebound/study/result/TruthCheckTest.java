package org.changebound.study.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.cli.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that are made from simulate's own, as users make them. */
class TruthCheckTest {
  private static final String FAINT =
      "model { length = 12, alpha = [3, 6], beta = 1 }, bounds = []";
  private static final String CLEAR =
      "model { length = 12, alpha = [100, 9000], beta = 1 }, bounds = []";
  private static final String STEP = "scenarios = [{ length = 12, rates = [2, 4], at = [6] }]";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {FAINT, CLEAR})
  void anEstimateBesideTheTruthIsNotTakenForIt(String study) throws IOException {
    score(study, "", ".*", "t1_hat")
        .failed(2, "true values in 'lambda1', 'lambda2', 't1'", "Not used: 't1_hat'");
    score(study, "", "point|trial|t1", "t1_hat")
        .failed(2, "true values in 't1'", "Not used: 't1_hat'");
  }

  @Test
  void exactChangesAreRefusedOnlyWhereOurEstimatorErrs() throws IOException {
    score(FAINT, "", "point|trial|t1", "").failed(2, "true values in 't1'");
    score(STEP, "", "point|trial|t1", "").failed(2, "true values in 't1'");
    assertThat(score(CLEAR, "", "point|trial|t1|x.*", "").json().at("/scores/0/mse").asDouble(-1))
        .isZero();
  }

  @Test
  void trueRatesAreRefusedBesideHonestChanges() throws IOException {
    score(FAINT, "", "point|trial|lambda.", "t1").failed(2, "true values in 'lambda1', 'lambda2',");
    score(STEP, "", "point|trial|lambda.", "t1").failed(2, "true values in 'lambda1', 'lambda2',");
  }

  @Test
  void anotherStudysCountsOrTruthAreRefused() throws IOException {
    assertThat(score(STEP, "", ".*", "changes").json().has("warnings")).isFalse();
    score(STEP, "seed=2", ".*", "changes")
        .failed(2, "line 2: this is not trial 0 of point 0", "its 'x");
    score(FAINT, "seed=2", "point|trial|x.*", "t1").failed(2, "this is not trial 0");
    score(FAINT, "seed=2", "[^x].*", "changes").failed(2, "this is not trial 0");
    score(FAINT, "seed=2", "[^x].*", "t1_hat").failed(2, "'t1_hat' would not be used");
    score(STEP, "scenarios=[{length=12,rates=[2,4],at=[7]}]", "point|trial|t1", "changes")
        .failed(2, "its 't1' is 6, where the study has 7");
  }

  @Test
  void keptAnswersCanBeScoredUnlessOneHasFailed() throws IOException {
    Path study =
        Files.writeString(folder.resolve("study.conf"), "study { " + STEP + ", trials = 2 }");
    String table =
        "point,trial,true_changes,true_rates,changes,rates,failed\n0,0,6,2 4,5,,\n0,1,6,2 4,,,%s\n";
    Path file = Files.writeString(folder.resolve("answers.csv"), table.formatted(""));
    assertThat(
            Outcome.of("score --json --set measures=[alarms]", study, file)
                .json()
                .at("/measures/0/value")
                .asDouble())
        .isEqualTo(0.5);
    Files.writeString(file, table.formatted("gave up"));
    Outcome.of("score", study, file).failed(2, "line 3", "marked as failed");
  }

  @Test
  void aColumnThatIsNotUsedIsNamed() throws IOException {
    Outcome scored = score(FAINT, "", "point|trial", "t1,lambda_1");
    assertThat(scored.err()).contains("read from 't1'. Not used: 'lambda_1'.");
    assertThat(scored.json().at("/warnings/0").asText()).contains("'lambda_1'");
  }

  /**
   * Keeps some of simulate's columns, adds others that hold a 5, and scores that with a key
   * changed.
   */
  private Outcome score(String study, String change, String kept, String added) throws IOException {
    Path file =
        Files.writeString(folder.resolve("study.conf"), "study { " + study + ", trials = 100 }");
    List<String[]> rows =
        Outcome.of("simulate", file)
            .succeeded()
            .out()
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    var table = new StringBuilder();
    for (String[] row : rows) {
      table.append(
          IntStream.range(0, row.length)
              .filter(i -> rows.get(0)[i].matches(kept))
              .mapToObj(i -> row[i])
              .collect(Collectors.joining(",")));
      table
          .append(
              added.isEmpty()
                  ? ""
                  : "," + (row == rows.get(0) ? added : added.replaceAll("[^,]+", "5")))
          .append('\n');
    }
    return Outcome.of(
        "score --json --set",
        change.isEmpty() ? "seed=1" : change,
        file,
        Files.writeString(folder.resolve("estimates.csv"), table));
  }
}
