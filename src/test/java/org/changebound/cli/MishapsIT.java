package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What estimators, terminals and other programs do to a run, dealt to the real jar. */
class MishapsIT extends WithProcesses {
  private static final String STUDY =
      "run examples/small.conf --no-dashboard --set bounds=[] --set engine.checkpoint=200ms --set engine.back-off=1ms";
  private static final String EXITS =
      "--jar target/test-classes --set sweep.snr-db=0 --set engine.attempts=2 --set estimators=[\""
          + Exits.class.getName()
          + "\"]";

  public static final class Exits implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      if (counts[0] == 20) {
        Runtime.getRuntime().exit(0);
      }
      return new double[3];
    }
  }

  @Test
  void sigtermLosesOneSlowTrialAtMost() throws Exception {
    Path answers = Files.createFile(folder.resolve("answers"));
    Jar.Running run =
        startScript(
            "while read -r l; do sleep 0.5; echo >> '" + answers + "'; echo '[1,1,1]'; done");
    Jar.await("answers", () -> Files.size(answers) >= 5);
    long answered = Files.size(answers);
    run.signal("TERM");
    run.finish().failed(130, "To resume");
    assertThat(Jar.storedTrials(directory)).isGreaterThanOrEqualTo(answered - 1);
  }

  @Test
  void noProcessOutlivesASigkill() throws Exception {
    Path pids = Files.createFile(folder.resolve("pids"));
    // One child stays in the process group. One leaves it, and one leaves its parent too.
    Jar.Running run =
        startScript(
            """
            trap '' TERM HUP
            sleep 600 & echo $! >> '%1$s'
            setsid sleep 600 & echo $! >> '%1$s'
            (setsid sleep 600 & echo $! >> '%1$s')
            echo $$ >> '%1$s'
            wait
            """
                .formatted(pids));
    Jar.await("the command", () -> Files.readAllLines(pids).size() >= 4);
    run.kill();
    Jar.awaitEnd(pids);
  }

  /** The second child cannot be found, and ends when its pipe closes. */
  @ParameterizedTest
  @ValueSource(strings = {"sleep 600", "setsid env -i sh -c 'while sleep 1; do echo >&2; done'"})
  void aCommandThatExitsFailsAtOnceThoughItsChildHoldsItsOutput(String child) throws Exception {
    Path pids = Files.createFile(folder.resolve("pids"));
    startScript(
            "read -r l; echo '[1,1,1]'; %s & echo $! >> '%s'; sleep 0.2; exit 7"
                .formatted(child, pids))
        .finish()
        .failed(1, "exited with code 7");
    Jar.awaitEnd(pids);
  }

  @Test
  void aReaderThatLeavesIsNoErrorButAFullDiskIs() throws Exception {
    String simulate =
        "'%s' %s -jar '%s' simulate examples/small.conf --trials 1000000"
            .formatted(Jar.JAVA, String.join(" ", Jar.LIGHT), Jar.FILE);
    Outcome cut = jar.shell(Path.of("."), simulate + " | head -n 1");
    assertThat(cut)
        .usingRecursiveComparison()
        .ignoringFields("out")
        .isEqualTo(new Outcome(141, "", ""));
    assertThat(cut.out()).startsWith("point,trial");
    jar.shell(Path.of("."), simulate + " > /dev/full").failed(1, "cannot write to standard output");
  }

  @Test
  void systemExitFailsItsPointAndNotTheProcess() throws Exception {
    Outcome outcome = jar.start(STUDY, EXITS, "--out", directory).finish();
    outcome.failed(1, "called System.exit on trial");
    assertThat(Replays.firstCount(outcome, directory)).isEqualTo(20);
  }

  @Test
  void norDoesItEndAWorkerAndAFinishedRunSendsWorkersHome() throws Exception {
    String address = "127.0.0.1:" + Jar.freePort();
    Jar.Running worker = jar.start("worker --jar target/test-classes --join", address);
    jar.start(STUDY, EXITS, "--workers 0 --listen", address, "--out", directory)
        .finish()
        .failed(1, "called System.exit on trial");
    worker.finish().succeeded();

    Path finished = folder.resolve("finished");
    Outcome.of(STUDY, "--out", finished).succeeded();
    Jar.Running waiting = jar.start("worker --join", address);
    waiting.says("Looking for", 1);
    assertThat(
            jar.start(STUDY, "--workers 0 --listen", address, "--out", finished)
                .finish()
                .succeeded()
                .err())
        .doesNotContain("can join");
    waiting.finish().succeeded();
  }

  @Test
  void neitherAStoppedTerminalNorAReaderStopsCheckpoints() throws Exception {
    Files.createFile(jar.hold());
    // A full pipe blocks a writer just as Ctrl-S does.
    String script =
        "mkfifo '%1$s'; exec 3<>'%1$s'; timeout 0.2 cat /dev/zero >&3; exec \"$@\" 2>&3 >&3"
            .formatted(folder.resolve("terminal"));
    Jar.Running run =
        jar.launch(
            new ProcessBuilder(
                Outcome.words(
                    "bash -c",
                    new Outcome.Word(script),
                    "bash",
                    Jar.JAVA,
                    String.join(" ", Jar.LIGHT),
                    "-Dhold=" + jar.hold(),
                    "-jar",
                    Jar.FILE,
                    STUDY,
                    HeldEstimator.FLAGS,
                    "--set trials=100000 --out",
                    directory)));
    Jar.await("stored trials", () -> Jar.storedTrials(directory) > 0);
    try (var reader =
            java.sql.DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("run.db"));
        var statement = reader.createStatement()) {
      statement.execute("BEGIN");
      assertThat(statement.executeQuery("SELECT * FROM documents").next()).isTrue();
      // Another process must look, as closing the file here would drop the reader's lock.
      long before = trialsSeenFromOutside();
      Jar.await("more trials", () -> trialsSeenFromOutside() > before);
      run.signal("TERM");
      assertThat(run.finish().code()).isEqualTo(130);
    }
    assertThat(directory.resolve("results.json")).content().contains("interrupted");
  }

  @Test
  void aDeletedDirectoryIsNotCalledSafe() throws Exception {
    Files.createFile(jar.hold());
    Jar.Running run = jar.start(STUDY, HeldEstimator.FLAGS, "--set trials=100000 --out", directory);
    Jar.await("stored trials", () -> Jar.storedTrials(directory) > 0);
    Files.move(directory, folder.resolve("gone"));
    Outcome outcome = run.finish();
    outcome.failed(1, "was deleted or moved");
    assertThat(outcome.err()).doesNotContain("safe");
  }

  @Test
  void theBareJarRefusesNamesThatItsLocaleCannotSpell() throws Exception {
    String java = "LC_ALL=C '" + Jar.JAVA + "' -jar '" + Jar.FILE + "' ";
    jar.shell(
            folder,
            "d=$(printf 'work/jos\\303\\251'); mkdir -p $d; cd $d; " + java + "run --no-dashboard")
        .failed(2, "working directory", "LC_ALL=C.UTF-8");
    jar.shell(folder, java + "run --out $(printf 'work/ren\\303\\251')")
        .failed(2, "LC_ALL=C.UTF-8");
    assertThat(folder.resolve("work").toFile().list()).hasSize(1);
  }

  @Test
  void aStalePictureDoesNotSurviveATopUpWithoutFonts() throws Exception {
    Outcome.of(STUDY, "--set trials=10 --out", directory).succeeded();
    Files.writeString(directory.resolve("figure.png"), "older");
    Outcome outcome =
        jar.startAdding(
                "-Dsun.awt.fontconfig=" + Files.writeString(folder.resolve("fonts"), "none"),
                STUDY,
                "--set trials=20 --out",
                directory)
            .finish();
    assertThat(outcome.succeeded().err()).contains("figure.png was not written");
    assertThat(directory.resolve("figure.png")).doesNotExist();
  }

  private long trialsSeenFromOutside() throws Exception {
    return jar.start("status --json", directory).finish().json().get("trialsDone").asLong();
  }

  private Jar.Running startScript(String body) throws IOException {
    Path script = Files.writeString(folder.resolve("mine.sh"), body);
    return jar.start(
        STUDY,
        "--workers 1 --set sweep.snr-db=0 --set engine.attempts=2 --set estimators=[mine] --estimator",
        new Outcome.Word("mine=sh " + script),
        "--out",
        directory);
  }
}
