package org.changebound.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrackSums;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.Sampling;

/** How often weighted sampling's intervals hold the RMSE of a long run, on seeded random models. */
public final class RandomModelCoverage {
  private static final int MODELS = 150;
  private static final int RUNS = 60;
  private static final int TRIALS = 5000;

  /** Of one parameter and estimator: how many runs were not flagged, and how many of those held. */
  private record Outcome(Sampling sampling, boolean ofChange, long trusted, long held) {}

  private record Runs(TrialPlan plan, List<Tally> tallies) {
    static Runs of(Model model, Sampling sampling, long seed) {
      TrialPlan plan =
          Studies.plan(
              model, EstimatorRegistry.EXACT, sampling, Averaging.POSTERIOR, seed, RUNS * TRIALS);
      return new Runs(
          plan,
          IntStream.range(0, RUNS)
              .mapToObj(run -> plan.range((long) run * TRIALS, TRIALS, Generators.NONE))
              .map(
                  range ->
                      TrialLoop.tally(
                          plan, range, Studies.ESTIMATORS::of, plan.measures().measures()))
              .toList());
    }

    Accuracy pooled(int estimator, Parameter parameter) {
      return tallies.stream()
          .map(tally -> tally.of(estimator))
          .reduce(TrackSums::plus)
          .orElseThrow()
          .accuracy(plan, parameter);
    }

    /**
     * The truth is from all runs together, or from the rival's if those found clearly more error.
     */
    Outcome outcome(int estimator, Parameter parameter, Runs rival) {
      Accuracy own = pooled(estimator, parameter);
      Accuracy other = rival.pooled(estimator, parameter);
      double truth = (other.low() > own.high() ? other : own).rmse();
      List<Accuracy> trusted =
          tallies.stream()
              .map(tally -> tally.of(estimator).accuracy(plan, parameter))
              .filter(run -> !run.fewErrors())
              .toList();
      long held = trusted.stream().filter(run -> run.low() <= truth && truth <= run.high()).count();
      return new Outcome(plan.sampling(), parameter.isChange(), trusted.size(), held);
    }
  }

  private RandomModelCoverage() {}

  public static void main(String[] arguments) {
    run(Long.parseLong(arguments[0]));
  }

  static void run(long seed) {
    List<Long> seeds = new SplittableRandom(seed).longs(MODELS).boxed().toList();
    List<Outcome> all =
        Timing.onEveryCore(seeds, RandomModelCoverage::outcomes).flatMap(List::stream).toList();
    for (Sampling sampling : List.of(Sampling.IMPORTANCE, Sampling.TARGETED)) {
      for (boolean ofChange : List.of(false, true)) {
        List<Outcome> some =
            all.stream()
                .filter(each -> each.sampling == sampling && each.ofChange == ofChange)
                .toList();
        double trusted = (double) some.stream().mapToLong(Outcome::trusted).sum();
        double[] coverages =
            some.stream()
                .filter(each -> each.trusted >= RUNS / 2)
                .mapToDouble(each -> (double) each.held / (double) each.trusted)
                .sorted()
                .toArray();
        Timing.say(
            "%s, %s: %.3f flagged; the rest held in %.3f; lowest hundredth %.2f, lowest %.2f, of %d values",
            sampling.label(),
            ofChange ? "changes" : "rates",
            1 - trusted / RUNS / some.size(),
            (double) some.stream().mapToLong(Outcome::held).sum() / trusted,
            coverages[coverages.length / 100],
            coverages[0],
            coverages.length);
      }
    }
  }

  private static List<Outcome> outcomes(long seed) {
    Model model = model(new SplittableRandom(seed));
    Runs importance = Runs.of(model, Sampling.IMPORTANCE, seed);
    Runs targeted = Runs.of(model, Sampling.TARGETED, seed);
    List<Outcome> outcomes = new ArrayList<>();
    for (int estimator = 0; estimator < 2; estimator++) {
      for (Parameter parameter : Parameter.all(model)) {
        outcomes.add(importance.outcome(estimator, parameter, targeted));
        outcomes.add(targeted.outcome(estimator, parameter, importance));
      }
    }
    return outcomes;
  }

  /** Shapes from 0.01 to over 1e4, alike or far apart, and a largest rate from 0.1 to 3,000. */
  private static Model model(SplittableRandom random) {
    int changes = random.nextInt(1, 5);
    int tau = random.nextInt(2, changes == 1 ? 80 : 25);
    double centre = random.nextDouble(Math.log(0.01), Math.log(1e4));
    double spread = Math.exp(random.nextDouble(-2, 2));
    List<Double> alpha =
        random
            .doubles(changes + 1, centre - spread, centre + spread)
            .mapToObj(log -> Math.max(0.01, Math.min(1e7, Math.exp(log))))
            .toList();
    double rate = Math.exp(random.nextDouble(-2, 8));
    return new Model(
        changes * tau + random.nextInt(1, 9), tau, alpha, Collections.max(alpha) / rate);
  }
}
