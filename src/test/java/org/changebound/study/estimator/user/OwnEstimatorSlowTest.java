package org.changebound.study.estimator.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.cli.Outcome;
import org.changebound.cli.Replays;
import org.changebound.estimate.Estimator;
import org.changebound.examples.CusumEstimator;
import org.changebound.model.Model;
import org.changebound.study.estimator.Fingerprint;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.store.RunDirectory;
import org.changebound.study.store.RunRequest;
import org.changebound.text.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnEstimatorSlowTest {
  private static final String STUDY =
      "examples/small.conf --set trials=200 --set sweep.snr-db=[0,3] --set bounds=[known-changes]";

  @TempDir Path folder;

  /** Fails on the series that start with a given count, at the 0 dB point alone. */
  public static final class ReturnsNaN implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      return new double[] {1, 1, counts[0] == 20 && model.alpha().get(1) == 6 ? Double.NaN : 1};
    }
  }

  public static final class Throws implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      throw new ArithmeticException("no luck");
    }
  }

  public static final class Overflows implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      if (counts[0] == 20) {
        throw new StackOverflowError();
      }
      return new double[3];
    }
  }

  public static final class ThrowsChecked implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      if (counts[0] == 20) {
        org.junit.platform.commons.util.ExceptionUtils.throwAsUncheckedException(
            new IOException("no table"));
      }
      return new double[3];
    }
  }

  public static final class Hangs implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      if (counts[0] == 20) {
        new Semaphore(0).acquireUninterruptibly();
      }
      return new double[3];
    }
  }

  public static final class Scribbles implements Estimator {
    @Override
    public double[] estimate(int[] counts, Model model) {
      Arrays.fill(counts, 0);
      return new double[3];
    }
  }

  private Outcome run(String directory, String estimators) {
    return Outcome.of(
        "run",
        STUDY,
        "--no-dashboard --set engine.back-off=1ms --set estimators=[" + estimators + "] --out",
        folder.resolve(directory));
  }

  @Test
  void aFailureNamesItsTrialAndTheReplayShowsThatSeries() {
    Outcome outcome = run("run", "\"" + ReturnsNaN.class.getName() + "\"");
    outcome.failed(1, "returned NaN for t1 on trial");
    assertThat(outcome.out()).containsPattern("(?m)^ +3 .* 200$");
    assertThat(Replays.firstCount(outcome, folder.resolve("run"))).isEqualTo(20);
  }

  @ParameterizedTest
  @CsvSource({
    "Overflows, threw java.lang.StackOverflowError",
    "ThrowsChecked, threw java.io.IOException: no table",
    "Hangs, hangs"
  })
  void anyWayOfFailingNamesTheEstimatorAndTheGuiltyTrial(String type, String fault) {
    String name = OwnEstimatorSlowTest.class.getName() + "$" + type;
    Outcome outcome =
        Outcome.of(
            "run",
            STUDY,
            "--no-dashboard --set engine.attempts=2 --set engine.back-off=1ms --set engine.deadline=300ms --set sweep.snr-db=0 --set estimators=[map,\""
                + name
                + "\"] --out",
            folder.resolve("run"));
    outcome.failed(1, "the estimator " + name, fault);
    assertThat(Replays.firstCount(outcome, folder.resolve("run"))).isEqualTo(20);
  }

  @Test
  void aResumeRefusesAChangedHelperClass() throws IOException {
    String flags =
        "--no-dashboard --set estimators=[Mine] --jar "
            + folder.resolve("classes")
            + " --out "
            + folder.resolve("run");
    compileWithHelper(1);
    Outcome.of("run", STUDY, flags).succeeded();
    compileWithHelper(2);
    Outcome.of("run", STUDY, flags, "--set trials=300")
        .failed(2, "the code of the estimator Mine", "differs");
    compileWithHelper(1);
    Outcome.of("run", STUDY, flags, "--set trials=300").succeeded();
  }

  @Test
  void aResumeRefusesAnotherCommonsRng() {
    Study study =
        StudyFile.read(
                Path.of("examples/small.conf"),
                Overrides.of(List.of()),
                Studies.ESTIMATORS,
                Caller.FLAGS)
            .study();
    Outcome.of(
            "run examples/small.conf --no-dashboard --set bounds=[] --set trials=10 --out", folder)
        .succeeded();
    Fingerprint ours = Studies.ESTIMATORS.code(List.of(), List.of()).series();
    assertThat(ours.parts().values()).singleElement().asString().matches("\\d+\\.\\d+");
    var other = new Fingerprint(Map.of(ours.parts().keySet().iterator().next(), "9.9"));
    var request = new RunRequest(study, new StudyCode(other, Map.of()), Set.of(), 0, "");
    assertThatThrownBy(() -> RunDirectory.claim(folder, request, List.of(), Caller.FLAGS))
        .hasMessageContaining("the version of Commons RNG is 9.9 and not 1.");
  }

  private void compileWithHelper(int answer) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Mine.java"),
            """
      public class Mine implements org.changebound.estimate.Estimator {
        public double[] estimate(int[] counts, org.changebound.model.Model model) { return Helper.answer(); }
      }
      class Helper { static double[] answer() { return new double[] {1, 1, %s}; } }
      """
                .formatted(answer));
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    folder.resolve("classes").toString(),
                    source.toString()))
        .isZero();
  }

  @Test
  void anExceptionIsReportedWithoutItsStack() {
    run("run", "\"" + Throws.class.getName() + "\"")
        .failed(1, "threw java.lang.ArithmeticException: no luck on trial");
  }

  @Test
  void anEstimatorCannotSpoilTheSeriesForOthers() throws IOException {
    String cusum = CusumEstimator.class.getName();
    run("alone", cusum).succeeded();
    run("after", "\"" + Scribbles.class.getName() + "\"," + cusum).succeeded();
    assertThat(Files.readAllLines(folder.resolve("after/results.csv")))
        .containsAll(Files.readAllLines(folder.resolve("alone/results.csv")));
  }

  @Test
  void scoreTakesRowsInAnyOrderButRefusesMissingAndRepeatedTrials() throws IOException {
    List<String> lines =
        new ArrayList<>(Outcome.of("simulate", STUDY).succeeded().out().lines().toList());
    Collections.reverse(lines.subList(1, lines.size()));
    // Each estimate is its own trial's truth plus one.
    int first = List.of(lines.get(0).split(",", -1)).indexOf("lambda1");
    for (int row = 1; row < lines.size(); row++) {
      String[] cells = lines.get(row).split(",", -1);
      IntStream.range(first, first + 3)
          .forEach(i -> cells[i] = Text.exact(Double.parseDouble(cells[i]) + 1));
      lines.set(row, String.join(",", cells));
    }
    assertThat(score(lines).json().findValues("mse"))
        .hasSize(6)
        .allMatch(mse -> Math.abs(mse.asDouble() - 1) < 1e-12);
    score(lines.subList(0, 400)).failed(2, "point 0 is missing 1", "first trial 0");
    score(lines.subList(0, 201)).failed(2, "point 0 is missing 200");
    lines.add(lines.get(1));
    score(lines).failed(2, "line 402", "trial 199 of point 1 is repeated");
    score(List.of("point,trial,t1", "0,0,NaN")).failed(2, "line 2", "no usable t1");
  }

  @Test
  void scoreAveragesOverThePosteriorAsRunDoes() throws IOException {
    String study = STUDY + " --set averaging=posterior";
    Path estimates =
        Files.write(
            folder.resolve("estimates.csv"),
            Stream.concat(
                    Stream.of("point,trial,t1"),
                    IntStream.range(0, 400).mapToObj(row -> row / 200 + "," + row % 200 + ",0"))
                .toList());
    JsonNode run =
        Outcome.of(
                "run",
                study,
                "--json --no-dashboard --set estimators=[\""
                    + Scribbles.class.getName()
                    + "\"] --out",
                folder.resolve("run"))
            .json();
    assertThat(
            Outcome.of("score", study, estimates, "--json").json().at("/scores/0/mse").asDouble())
        .isCloseTo(
            run.at("/points/0/estimators").findValue("mse").get(2).asDouble(),
            withinPercentage(1e-9));
    Outcome.of("run", STUDY, "--no-dashboard --out", folder.resolve("run"))
        .failed(2, "averaging is plain now, but was posterior");
  }

  private Outcome score(List<String> lines) throws IOException {
    return Outcome.of(
        "score", STUDY, Files.write(folder.resolve("estimates.csv"), lines), "--json");
  }
}
