package org.changebound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.changebound.estimate.Estimator;
import org.changebound.examples.CusumEstimator;
import org.changebound.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnEstimatorTest {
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
    Matcher replay =
        Pattern.compile(
                "on trial (\\d+)\\. To replay it: changebound simulate .* (--point 0 --trial \\1)\n")
            .matcher(outcome.err());
    assertThat(replay.find()).isTrue();
    List<List<String>> rows =
        Outcome.of("simulate", folder.resolve("run"), replay.group(2))
            .succeeded()
            .out()
            .lines()
            .map(line -> List.of(line.split(",")))
            .toList();
    assertThat(rows).hasSize(2);
    assertThat(rows.get(1).get(rows.get(0).indexOf("x1"))).isEqualTo("20");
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
    // The truth is the perfect estimate.
    assertThat(score(lines).json().findValues("mse"))
        .hasSize(6)
        .allMatch(mse -> mse.asDouble() == 0);
    score(lines.subList(0, 400)).failed(2, "point 0 is missing 1", "first trial 0");
    score(lines.subList(0, 201)).failed(2, "point 0 is missing 200");
    lines.add(lines.get(1));
    score(lines).failed(2, "line 402", "trial 199 of point 1 is repeated");
    score(List.of("point,trial,t1", "0,0,NaN")).failed(2, "line 2", "no usable t1");
  }

  private Outcome score(List<String> lines) throws IOException {
    return Outcome.of(
        "score", STUDY, Files.write(folder.resolve("estimates.csv"), lines), "--json");
  }
}
