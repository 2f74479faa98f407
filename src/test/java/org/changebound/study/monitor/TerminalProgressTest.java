package org.changebound.study.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import org.changebound.Studies;
import org.changebound.study.result.Activity;
import org.changebound.study.result.Cost;
import org.changebound.study.result.EventLog;
import org.changebound.study.result.Forecast;
import org.changebound.study.result.History;
import org.changebound.study.result.Operations;
import org.changebound.study.result.PointState;
import org.changebound.study.result.RunState;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminalProgressTest {
  private static final String ERASE = "\r\u001B[K";

  private final StringWriter written = new StringWriter();
  private long nanos;

  private TerminalProgress progress(boolean terminal) {
    return new TerminalProgress(new PrintWriter(written), terminal, () -> nanos);
  }

  @Test
  void aTerminalGetsOneLineThatIsRedrawnAndErased() {
    try (TerminalProgress progress = progress(true)) {
      progress.show(0.1, "too early");
      nanos = 10_000_000_000L;
      progress.show(0.25, "segmenting");
      progress.show(0.3, "too soon");
      progress.say("news \u001B[2J");
      nanos *= 2;
      progress.show(0.5, "x".repeat(200));
    }
    assertThat(written.toString().split(Pattern.quote(ERASE), -1))
        .containsExactly(
            "",
            "████░░░░░░░░░░░░ 25%  segmenting, 30 s left",
            "news ?[2J\n",
            "████████░░░░░░░░ 50%  " + "x".repeat(57),
            "");
  }

  @Test
  void aLogGetsPlainLinesEverMoreRarely() {
    Study study = Studies.file("model { length = 80, alpha = [3, 6], beta = 1 }").study();
    var run = new Snapshot(study, RunState.RUNNING, PointState.allFresh(study), Activity.NONE);
    TerminalProgress progress = progress(false);
    for (int second = 0; second < 100; second++) {
      nanos = second * 1_000_000_000L;
      progress.show(run);
    }
    // At 3, 8, 16, 32 and 64 seconds.
    assertThat(written.toString()).isEqualTo("0%  starting, bounds 0/1\n".repeat(5));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 40, '25%  waiting for workers, bounds 0/1'",
    "2, 0, 40, '25%  30 s left, bounds 0/1'",
    "2, 1500, 200, '25%  1.5k trials/s, 20 s to 3 min left, bounds 0/1'"
  })
  void theTimeLeftIsARangeWhereItIsUnsure(int workers, double rate, double most, String line) {
    Study study = Studies.file("model { length = 80, alpha = [3, 6], beta = 1 }").study();
    var activity =
        new Activity(
            10,
            0,
            List.of(new Activity.Node("local", workers, workers, 0, 0, rate)),
            new Forecast(0.25, 30, 20, most),
            Operations.NONE,
            new History(Cost.NONE, EventLog.EMPTY, 0.25),
            List.of(),
            List.of(),
            "changebound worker");
    TerminalProgress progress = progress(false);
    nanos = 10_000_000_000L;
    progress.show(new Snapshot(study, RunState.RUNNING, PointState.allFresh(study), activity));
    assertThat(written.toString()).isEqualTo(line + "\n");
  }
}
