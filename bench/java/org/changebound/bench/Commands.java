package org.changebound.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** Whole processes, started through the launcher. */
final class Commands {
  private static final int ROUNDS = 3;

  private Commands() {}

  static void run() throws Exception {
    time("--help", 0, "--help");
    time("a rejected study", 2, "run --set trails=1");
    time("segment, 100 rows", 0, "segment examples/counts.csv");
    time("segment, 10,000 rows with 10 changes", 0, "segment " + counts(10_000, 11));
    time("segment, 100,000 rows with 10 changes", 0, "segment " + counts(100_000, 11));
    time("segment, a million rows with 10 changes", 0, "segment " + counts(1_000_000, 11));
    time("segment, a million rows with 1,000 changes", 0, "segment " + counts(1_000_000, 1001));
    for (int rows : new int[] {25_000, 100_000, 400_000}) {
      time("segment, " + rows + " hourly rows with three cycles", 0, "segment " + hourly(rows));
    }
    time(
        "segment, the exact posterior of 10 changes in 10,000 rows",
        0,
        "segment --changes 10 --alpha 1 " + counts(10_000, 11));
    String tiny = "run --set sweep.snr-db=0 --set trials=10 --port 0 --out SCRATCH";
    time("run, ten trials", 0, tiny + " --set bounds=[]");
    time("run, ten trials and the usual bounds", 0, tiny);
    time("K = 1, T = 80", 0, bound(1, 80));
    time("K = 1, T = 1,000", 0, bound(1, 1000));
    time("K = 3, T = 80", 0, bound(3, 80));
    time("K = 5, tau = 20, exhaustive", 0, bound(5, 101));
    for (int changes : new int[] {5, 10, 20}) {
      time(
          "proven floors, tau = 39, K = " + changes,
          0,
          bound(changes, 40 * changes)
              + " --bounds single,joint,ziv-zakai,known-changes,limit,known-rates");
    }
    time("certified, K = 10, T = 200", 0, bound(10, 200) + " --bounds certified");
    time("K = 10, T = 400, B* by search", 0, bound(10, 400) + " --bounds covering");
    time("K = 20, T = 800, B* by search", 0, bound(20, 800) + " --bounds covering");
    time("plan", 0, "plan --rates 10,15 --duration 60 --within 0.5");
    time("plan with bins", 0, "plan --rates 10,15 --duration 60 --within 0.5 --bin 1");
    time("K = 1, T = 10,000", 0, bound(1, 10_000));
    double ours =
        time(
            "B* at the paper's 36 points",
            0,
            "run --set estimators=[] --set bounds=[covering] --out SCRATCH");
    double recipe = Timing.peer(1, "python3 bench/peers/quadrature.py 0");
    Timing.say(
        "adaptive double quadrature: %.1f s a point, so 36 points take %.0f times ours",
        recipe, 36 * recipe / ours);
  }

  private static String bound(int changes, int length) {
    String alpha =
        IntStream.rangeClosed(0, changes)
            .mapToObj(k -> k % 2 == 0 ? "3" : "6")
            .collect(Collectors.joining(","));
    return "bound --length " + length + " --alpha " + alpha + " --beta 0.2";
  }

  private static Path counts(int rows, int segments) throws IOException {
    var random = new SplitMix64(1L);
    var levels = List.of(PoissonSampler.of(random, 10), PoissonSampler.of(random, 14));
    Stream<String> lines =
        IntStream.range(0, rows)
            .mapToObj(
                row -> row + "," + levels.get((int) ((long) row * segments / rows % 2)).sample());
    return Files.write(Timing.scratch().resolve("counts.csv"), lines.toList());
  }

  /** A day, a week and a year on a slow growth, with five steps. */
  private static Path hourly(int rows) throws IOException {
    var random = new SplitMix64(1L);
    LocalDateTime monday = LocalDateTime.of(2001, 1, 1, 0, 0);
    Stream<String> lines =
        IntStream.range(0, rows)
            .mapToObj(
                row -> {
                  double cycles =
                      (1 + 0.7 * Math.sin(2 * Math.PI * row / 24))
                          * (row / 24 % 7 < 5 ? 1 : 0.6)
                          * (1 + 0.3 * Math.cos(2 * Math.PI * row / 8766));
                  double level = (6L * row / rows % 2 == 0 ? 50 : 70) * Math.exp(0.4 * row / rows);
                  return monday.plusHours(row)
                      + ","
                      + PoissonSampler.of(random, level * cycles).sample();
                });
    return Files.write(Timing.scratch().resolve("hourly.csv"), lines.toList());
  }

  static double time(String title, int exitCode, String arguments) throws Exception {
    double[] seconds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      seconds[round] = seconds(exitCode, arguments);
    }
    Timing.say("%s: %s s", title, Timing.spread(seconds));
    return Timing.median(seconds);
  }

  static double seconds(int exitCode, String arguments) throws Exception {
    var command =
        new ProcessBuilder(
            ("bin/changebound " + arguments.replace("SCRATCH", Timing.scratch().toString()))
                .split(" "));
    command
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .environment()
        .put("JAVA_OPTS", "-Xmx512m");
    return Timing.seconds(
        () -> {
          if (command.start().waitFor() != exitCode) {
            throw new IllegalStateException("unexpected exit code from: " + arguments);
          }
          return null;
        });
  }
}
