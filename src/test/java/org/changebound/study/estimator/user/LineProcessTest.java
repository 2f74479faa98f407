package org.changebound.study.estimator.user;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(90)
class LineProcessTest {
  private LineProcess process;

  @AfterEach
  void end() {
    if (process != null) {
      process.kill();
    }
  }

  @Test
  void moreThanThePipesHoldComesBackInOrder() throws Exception {
    process = new LineProcess("mine", Launch.inAShell("cat"));
    List<String> sent = IntStream.range(0, 50_000).mapToObj(i -> "jos\u00e9 " + i).toList();
    process.send(out -> out.write(String.join("\n", sent).getBytes(UTF_8)));
    process.endInput();
    assertThat(allLines()).isEqualTo(sent);
    assertThat(process.exitCode()).hasValue(0);
  }

  /** It has written more than the queue holds, and nobody reads until well after its exit. */
  @Test
  void aChildThatHoldsTheOutputNeitherHidesTheEndNorCostsALine() throws Exception {
    process =
        new LineProcess(
            "mine", Launch.inAShell("sleep 600 & seq 6000; echo why >&2; sleep 0.1; exit 3"));
    Thread.sleep(1200);
    assertThat(allLines()).hasSize(6000).endsWith("6000");
    assertThat(process.exitCode()).hasValue(3);
    assertThat(process.lastError()).isEqualTo("why");
  }

  @Test
  void anEndlessLineIsCut() throws Exception {
    process = new LineProcess("mine", Launch.inAShell("yes | tr -d '\\n'"));
    assertThat(process.take().orElseThrow().length()).isBetween(1 << 14, 1 << 15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[1, 2] | array of 3 numbers",
        "[1, 2, 3] [4] | array of 3 numbers",
        "[1, \"2\", 3] | array of 3 numbers",
        "[1, NaN, 3] | returned NaN for lambda2",
        "[1, 1e999, 3] | returned Infinity for lambda2",
        "[1, null, 3] | gave null for lambda2"
      })
  void aLineThatIsNoEstimateIsNamed(String line, String message, @TempDir Path folder)
      throws Exception {
    Model model = Model.of(9, List.of(3.0, 6.0), 1);
    Path answers = Files.writeString(folder.resolve("answers"), " [1.5, 2e0, 3]\r\n" + line + "\n");
    var range = new TrialRange(new PriorScenario(model), 1, Sampling.PLAIN, 6, 2, Generators.NONE);
    try (var offered =
            Studies.offering(
                "mine", "while read -r x; do read -r y <&3; echo \"$y\"; done 3<" + answers);
        var session =
            offered
                .named("mine")
                .open(EstimatorSpec.plain("mine", false, true), range, Heartbeat.NONE)) {
      Trials trials = range.open(false, Heartbeat.NONE);
      assertThat(session.estimate(6, trials).parameters()).containsExactly(1.5, 2, 3);
      assertThatThrownBy(() -> session.estimate(7, trials))
          .hasMessageContainingAll(message, "trial 7");
    }
  }

  private List<String> allLines() throws InterruptedException {
    List<String> lines = new ArrayList<>();
    for (Optional<String> line = process.take(); line.isPresent(); line = process.take()) {
      lines.add(line.get());
    }
    return lines;
  }
}
