package org.changebound.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.schedule.BatchMerger;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Pace;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;

/** How often the 95% interval of t1's RMSE holds the truth, over many seeds. */
final class Coverage {
  private static final int SEEDS = 400;
  private static final int TRUTH_SEEDS = 20;

  private record Case(
      int snrDb, Sampling sampling, Averaging averaging, long trials, Double precision) {
    Case(int snrDb, Sampling sampling, long trials, Double precision) {
      this(snrDb, sampling, Averaging.PLAIN, trials, precision);
    }
  }

  private Coverage() {}

  static void run() {
    Map<Integer, double[]> truths = new HashMap<>();
    for (Case each :
        List.of(
            new Case(0, Sampling.PLAIN, 10_000, null),
            new Case(10, Sampling.PLAIN, 50_000, null),
            new Case(15, Sampling.PLAIN, 1000, null),
            new Case(15, Sampling.PLAIN, 400_000, null),
            new Case(0, Sampling.PLAIN, 1_000_000, 0.03),
            new Case(0, Sampling.IMPORTANCE, 10_000, null),
            new Case(15, Sampling.IMPORTANCE, 20_000, null),
            new Case(20, Sampling.IMPORTANCE, 100_000, null),
            new Case(20, Sampling.IMPORTANCE, 1_000_000, 0.05),
            new Case(0, Sampling.PLAIN, Averaging.POSTERIOR, 3000, null),
            new Case(10, Sampling.PLAIN, Averaging.POSTERIOR, 20_000, null),
            new Case(15, Sampling.PLAIN, Averaging.POSTERIOR, 1000, null),
            new Case(0, Sampling.PLAIN, Averaging.POSTERIOR, 1_000_000, 0.02),
            new Case(15, Sampling.IMPORTANCE, Averaging.POSTERIOR, 10_000, null),
            new Case(20, Sampling.IMPORTANCE, Averaging.POSTERIOR, 1_000_000, 0.05),
            new Case(0, Sampling.TARGETED, 10_000, null),
            new Case(15, Sampling.TARGETED, 10_000, null),
            new Case(0, Sampling.TARGETED, Averaging.POSTERIOR, 1_000_000, 0.02),
            new Case(10, Sampling.TARGETED, Averaging.POSTERIOR, 1000, null),
            new Case(15, Sampling.TARGETED, Averaging.POSTERIOR, 1_000_000, 0.02),
            new Case(20, Sampling.TARGETED, Averaging.POSTERIOR, 1_000_000, 0.05))) {
      double[] truth = truths.computeIfAbsent(each.snrDb, Coverage::truth);
      List<Accuracy[]> runs =
          LongStream.rangeClosed(1, SEEDS)
              .parallel()
              .mapToObj(seed -> measure(each, seed))
              .toList();
      // Rows: trusted and flagged. Columns: missed and held.
      long[][] counts = new long[2][2];
      for (Accuracy[] run : runs) {
        for (int estimator = 0; estimator < 2; estimator++) {
          Accuracy found = run[estimator];
          counts[found.fewErrors() ? 1 : 0][
              found.low() <= truth[estimator] && truth[estimator] <= found.high() ? 1 : 0]++;
        }
      }
      Timing.say(
          "%s: held in %d of %d trusted, %d of %d flagged",
          each,
          counts[0][1],
          counts[0][0] + counts[0][1],
          counts[1][1],
          counts[1][0] + counts[1][1]);
    }
  }

  /** From 20 million importance-sampled trials, on seeds that no case uses. */
  private static double[] truth(int snrDb) {
    var large = new Case(snrDb, Sampling.IMPORTANCE, 1_000_000, null);
    List<Accuracy[]> runs =
        LongStream.rangeClosed(1, TRUTH_SEEDS)
            .parallel()
            .mapToObj(seed -> measure(large, -seed))
            .toList();
    return IntStream.range(0, 2)
        .mapToDouble(
            i -> Math.sqrt(runs.stream().mapToDouble(run -> run[i].mse()).sum() / TRUTH_SEEDS))
        .toArray();
  }

  private static Accuracy[] measure(Case each, long seed) {
    Model model = Model.of(80, List.of(3.0, 3 * (1 + StrictMath.pow(10, each.snrDb / 20.0))), 0.2);
    var plan =
        Studies.plan(
            model, EstimatorRegistry.EXACT, each.sampling, each.averaging, seed, each.trials);
    TrialProgress progress = TrialProgress.none(plan);
    var merger =
        new BatchMerger(
            plan,
            Pace.STEADY,
            each.precision == null
                ? null
                : new StoppingRule(each.precision, new double[plan.model().dimension()]),
            progress);
    for (long batch = 0; !progress.finishes(plan); batch += 4) {
      progress = merger.add(Studies.batches(plan, batch, 4));
    }
    return new Accuracy[] {
      progress.total().of(0).accuracy(plan, Parameter.change(model, 0)),
      progress.total().of(1).accuracy(plan, Parameter.change(model, 0))
    };
  }
}
