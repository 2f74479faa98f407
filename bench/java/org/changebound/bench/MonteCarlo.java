package org.changebound.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.model.Parameter;
import org.changebound.study.DurableRun;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.result.Snapshot;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialPlan;

/** Whole runs through the engine, with storage on, in a warm JVM. */
final class MonteCarlo {
  // A shared machine's speed drifts, so short rounds alternate and each gives a ratio.
  private static final int ROUNDS = 7;

  private MonteCarlo() {}

  static void againstPeers() throws Exception {
    for (int snrDb : new int[] {0, 10}) {
      against(
          1,
          snrDb,
          4_000_000,
          new Peer("C", "target/peer " + snrDb + " 1500000"),
          new Peer("NumPy", "python3 bench/peers/monte_carlo.py " + snrDb + " 60000"));
    }
  }

  static void threeChangesAgainstC() throws Exception {
    for (int snrDb : new int[] {-20, 0}) {
      against(3, snrDb, 600_000, new Peer("C", "target/peer-three " + snrDb + " 200000"));
    }
  }

  /**
   * Rates of 2, 4, 2 and 4 in equal quarters, with the default measures. R joins if it is there.
   */
  static void peltAgainstPeers() throws Exception {
    boolean hasR = Timing.succeeds("Rscript", "-e", "library(SimDesign); library(changepoint)");
    if (!hasR) {
      Timing.say("Without R's packages SimDesign and changepoint, that peer is left out.");
    }
    for (int length : new int[] {100, 2000, 20_000}) {
      // The peers' time grows with the square of the length.
      long peerTrials = Math.max(20, 6_000_000_000L / (length + 400L) / length);
      List<Peer> peers = new ArrayList<>();
      peers.add(new Peer("C", "target/peer-pelt " + length + " " + peerTrials));
      if (hasR && length <= 2000) {
        peers.add(
            new Peer("R", "Rscript bench/peers/simdesign.R " + length + " " + 400_000 / length));
      }
      against(
          "T = " + length,
          "scenarios = [{ length = %d, rates = [2, 4, 2, 4], at = [%d, %d, %d] }], estimators = [pelt]"
              .formatted(length, length / 4, length / 2, 3 * length / 4),
          30_000_000 / length,
          peers.toArray(Peer[]::new));
    }
  }

  private record Peer(String name, String command) {}

  private static void against(int changes, int snrDb, long trialsPerWorker, Peer... peers)
      throws Exception {
    String model =
        "model { length = 80, alpha = 3, changes = %d, beta = 0.2 }, sweep.snr-db = %d"
            .formatted(changes, snrDb);
    against(snrDb + " dB", model, trialsPerWorker, peers);
  }

  private static void against(String title, String model, long trialsPerWorker, Peer... peers)
      throws Exception {
    trialsPerSecond(model, trialsPerWorker, 2);
    for (int workers = 1; workers <= 2; workers++) {
      double[] ours = new double[ROUNDS];
      double[][] ratios = new double[peers.length][ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        double rate = trialsPerSecond(model, trialsPerWorker * workers, workers);
        ours[round] = rate / 1e3;
        for (int peer = 0; peer < peers.length; peer++) {
          ratios[peer][round] = rate / Timing.peer(workers, peers[peer].command());
        }
      }
      Timing.say(
          "%s, %d at once: %s thousand trials/s; %s",
          title,
          workers,
          Timing.spread(ours),
          IntStream.range(0, peers.length)
              .mapToObj(peer -> "over " + peers[peer].name() + " " + Timing.spread(ratios[peer]))
              .collect(Collectors.joining("; ")));
    }
  }

  /** A trial's time at high rates and at small shapes, over that at the paper's. */
  static void cliffs() throws Exception {
    for (String alpha : List.of("3, 6", "3, 6, 3, 6")) {
      boolean oneChange = alpha.equals("3, 6");
      String layout = "model { length = 80, alpha = [%s], beta = %s }";
      List<String> models =
          List.of(
              layout.formatted(alpha, 0.2),
              layout.formatted(alpha, 0.002),
              layout.formatted(oneChange ? "0.5, 6" : "0.5, 0.5, 0.5, 0.5", 0.2));
      long trials = oneChange ? 1_500_000 : 200_000;
      double[][] multiples = new double[models.size()][ROUNDS];
      // The first round warms up.
      for (int round = -1; round < ROUNDS; round++) {
        double usual = trialsPerSecond(models.get(0), trials, 1);
        for (int i = 1; i < models.size(); i++) {
          multiples[i][Math.max(round, 0)] = usual / trialsPerSecond(models.get(i), trials, 1);
        }
      }
      for (int i = 1; i < models.size(); i++) {
        Timing.say("%s: %s times as long", models.get(i), Timing.spread(multiples[i]));
      }
    }
  }

  /** The trials that a precision needs are in proportion to the variance of one trial. */
  static void averaging() throws Exception {
    for (int changes = 1; changes <= 3; changes++) {
      for (String point :
          List.of("-10, sampling = plain", "0, sampling = plain", "10, sampling = importance")) {
        String model =
            "model { length = 80, alpha = 3, changes = %d, beta = 0.2 }, sweep.snr-db = %s"
                .formatted(changes, point);
        TrialPlan plan = Studies.file(model, "trials=200000").study().planAt(0);
        Tally[] tallies = new Tally[2];
        double plain = Timing.seconds(() -> tallies[0] = Studies.tally(plan));
        double posterior =
            Timing.seconds(
                () ->
                    tallies[1] =
                        Studies.tally(
                            Studies.file(model, "trials=200000", "averaging=posterior")
                                .study()
                                .planAt(0)));
        Parameter change = Parameter.change(plan.model(), 0);
        double[] ratios =
            IntStream.range(0, 2)
                .mapToDouble(
                    estimator ->
                        StrictMath.pow(
                            tallies[1].of(estimator).accuracy(plan, change).standardError()
                                / tallies[0].of(estimator).accuracy(plan, change).standardError(),
                            2))
                .toArray();
        Timing.say(
            "K = %d at %s: %.2f of the trials for the MAP, %.2f for the posterior mean; each takes %.2f times as long",
            changes, point, ratios[0], ratios[1], posterior / plain);
      }
    }
  }

  static void scaling() throws Exception {
    List<String> models = new ArrayList<>();
    for (String alpha : List.of("3, 6", "3, 6, 3, 6")) {
      List.of(80, 800)
          .forEach(
              length ->
                  models.add(
                      "model { length = %d, alpha = [%s], beta = 0.2 }".formatted(length, alpha)));
    }
    double[][] nanos = new double[models.size()][ROUNDS];
    long[] terms =
        models.stream()
            .mapToLong(model -> ExactSolver.termCount(Studies.file(model).study().model(0)))
            .toArray();
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < terms.length; i++) {
        nanos[i][round] = 1e9 / trialsPerSecond(models.get(i), 300_000_000 / terms[i], 1);
      }
    }
    for (int i = 0; i < terms.length; i++) {
      double each = Timing.median(nanos[i]);
      Timing.say(
          "%s: %d terms, %.2f us a trial, %.1f ns a term",
          models.get(i), terms[i], each / 1e3, each / (double) terms[i]);
    }
    for (long trials : new long[] {10_000, 1_000_000}) {
      long[] peak = {0};
      run(models.get(2), trials, 2, now -> peak[0] = Math.max(peak[0], liveHeap()));
      Timing.say("K = 3, %d trials: at most %.1f MB live", trials, (double) peak[0] / 1e6);
    }
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static double trialsPerSecond(String model, long trials, int workers) throws Exception {
    return (double) trials / Timing.seconds(() -> run(model, trials, workers, now -> {}));
  }

  private static Snapshot run(String model, long trials, int workers, Consumer<Snapshot> observer)
      throws IOException {
    return run(Studies.file(model, "bounds=[]", "trials=" + trials), workers, observer);
  }

  static Snapshot run(StudyFile file, int workers, Consumer<Snapshot> observer) throws IOException {
    try (var run =
        new DurableRun(
            file, Studies.ESTIMATORS, Timing.scratch(), List.of(), "bench", Caller.FLAGS)) {
      return run.work(
          workers,
          null,
          now -> {
            observer.accept(now);
            return true;
          });
    }
  }
}
