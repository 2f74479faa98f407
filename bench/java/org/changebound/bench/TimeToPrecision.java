package org.changebound.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.base.Caller;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.spec.Overrides;
import org.changebound.study.spec.Study;
import org.changebound.study.spec.StudyFile;
import org.changebound.study.trial.measure.WeightedMean;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;

/**
 * The paper's study to a precision, against the plain trials that the C peer needs for t1 alone.
 */
final class TimeToPrecision {
  private static final double PRECISION = 0.005;
  private static final int ROUNDS = 5;
  private static final int MOMENT_TRIALS = 1_000_000;
  private static final int FIRST_SNR_DB = -20;

  private TimeToPrecision() {}

  static void run() throws Exception {
    StudyFile file =
        StudyFile.read(null, new Overrides(List.of(), PRECISION), Studies.ESTIMATORS, Caller.FLAGS);
    Study study = file.study();
    double[] needed =
        IntStream.range(0, study.points().size())
            .parallel()
            .mapToDouble(point -> plainTrials(study.model(point)))
            .toArray();
    Timing.say("the peer needs %.2e trials", Arrays.stream(needed).sum());
    MonteCarlo.run(file, 2, now -> {});
    double[] command = new double[ROUNDS];
    double[] warm = new double[ROUNDS];
    double[] peer = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      command[round] =
          Commands.seconds(0, "run --precision " + PRECISION + " --workers 2 --out SCRATCH");
      for (int point = 0; point < needed.length; point++) {
        peer[round] +=
            needed[point] / Timing.peer(2, "target/peer " + (FIRST_SNR_DB + point) + " 100000");
      }
      warm[round] = Timing.seconds(() -> MonteCarlo.run(file, 2, now -> {}));
    }
    Timing.say("the peer would take %s s", Timing.spread(peer));
    report("the whole command", command, peer);
    report("in a warm JVM", warm, peer);
  }

  private static void report(String title, double[] ours, double[] peer) {
    double[] ratios = IntStream.range(0, ROUNDS).mapToDouble(i -> peer[i] / ours[i]).toArray();
    Timing.say("%s: %s s, %s times as fast", title, Timing.spread(ours), Timing.spread(ratios));
  }

  /**
   * From the relative variance of t1's squared error under the prior, for the estimator that has
   * the larger one. Weighted trials give its moments, since plain ones see too few errors.
   */
  private static double plainTrials(Model model) {
    var source = new PriorSampler(model, 2026, Sampling.TARGETED);
    ExactSolver solver = ExactSolver.of(model, MOMENT_TRIALS, Heartbeat.NONE);
    int change = Parameter.change(model, 0).index();
    double[] squares = new double[2];
    double[] fourths = new double[2];
    for (int trial = 0; trial < MOMENT_TRIALS; trial++) {
      source.draw(trial);
      solver.solve(source.counts());
      double[] estimates = {solver.map()[change], solver.posteriorMean()[change]};
      for (int i = 0; i < 2; i++) {
        double square = Math.pow(estimates[i] - source.truth()[change], 2);
        squares[i] += source.weight() * square / MOMENT_TRIALS;
        fourths[i] += source.weight() * square * square / MOMENT_TRIALS;
      }
    }
    double variance =
        Math.max(fourths[0] / squares[0] / squares[0], fourths[1] / squares[1] / squares[1]) - 1;
    return variance * Math.pow(WeightedMean.Z_95 / (2 * PRECISION), 2);
  }
}
