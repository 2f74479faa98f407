package org.changebound.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.Bound;
import org.changebound.study.bound.BoundRegistry;
import org.changebound.study.bound.Bounds;
import org.changebound.study.bound.certified.Batch;
import org.changebound.study.estimator.exact.LaneSolver;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.schedule.BoundPlan;
import org.changebound.study.spec.Study;
import org.changebound.study.trial.Accuracy;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.SolvedTrials;
import org.changebound.study.trial.scenario.Trials;

/** The simulated least RMSE over the floor, on seeded models of every kind. */
final class FloorGap {
  // The budgets were chosen on the seeds from 0.
  private static final int FIRST_SEED = 1000;
  private static final int FEW_CHANGES_MODELS = 100;
  private static final int[] MANY_CHANGES = {5, 7, 10, 14, 20};
  private static final int MODELS = FEW_CHANGES_MODELS + 6 * MANY_CHANGES.length;
  private static final Bound CERTIFIED = BoundRegistry.parse("certified");
  private static final long MOST_TRIALS = 1_000_000;
  // Rarer errors than this are left to the high-SNR section.
  private static final double LEAST_RMSE = 0.1;

  /** The ratios are of the least RMSE to a floor, and the error is the first one's. */
  private record Gap(
      Model model,
      Parameter parameter,
      double rmse,
      double ratio,
      double standardError,
      double overProven,
      boolean trusted) {}

  private FloorGap() {}

  static void run() {
    List<Gap> gaps =
        Timing.onEveryCore(
                IntStream.range(0, MODELS).mapToObj(FloorGap::model).toList(),
                model -> measure(model).toList())
            .flatMap(List::stream)
            .toList();
    for (int[] changes : new int[][] {{1, 1}, {2, 3}, {5, 7}, {10, 20}, {5, 20}}) {
      Predicate<Gap> within =
          gap -> gap.model.changes() >= changes[0] && gap.model.changes() <= changes[1];
      String title = "K = " + changes[0] + " to " + changes[1];
      report(title + ", places", gaps, within.and(gap -> gap.parameter.isChange()));
      report(title + ", rates", gaps, within.and(gap -> !gap.parameter.isChange()));
    }
    report("K = 2 to 20, all", gaps, gap -> gap.model.changes() > 1);
    Timing.say(
        "floors over the simulated error by four standard errors: %s",
        gaps.stream()
            .filter(gap -> gap.trusted && gap.ratio + 4 * gap.standardError < 1 - 1e-9)
            .toList());
  }

  /** Rates from 0.05 to 5,000 and shapes from 0.3 to 1,000, with priors up to five widths apart. */
  static Model model(int seed) {
    var random = new SplittableRandom(FIRST_SEED + seed);
    int changes = seed < FEW_CHANGES_MODELS ? Math.max(1, seed % 5 - 1) : MANY_CHANGES[seed % 5];
    int length =
        (int)
            (seed < FEW_CHANGES_MODELS
                ? logUniform(random, 12 * changes, changes == 1 ? 1000 : 150)
                : logUniform(random, 8 * changes, 30 * changes));
    int longest = (length - 1) / changes;
    int tau = random.nextBoolean() ? longest : (int) logUniform(random, 3, longest);
    List<Double> alpha = new ArrayList<>(List.of(logUniform(random, 0.3, 1000)));
    for (int k = 0; k < changes; k++) {
      double factor = StrictMath.pow(1 + random.nextDouble(2.5) / Math.sqrt(alpha.get(k) + 3), 2);
      alpha.add(
          random.nextBoolean() ? alpha.get(k) * factor : Math.max(0.1, alpha.get(k) / factor));
    }
    return new Model(length, tau, alpha, Collections.max(alpha) / logUniform(random, 0.05, 5000));
  }

  private static double logUniform(SplittableRandom random, double least, double most) {
    return least * StrictMath.pow(most / least, random.nextDouble());
  }

  private static Stream<Gap> measure(Model model) {
    Bounds bounds = floors(model, BoundRegistry.defaultFloors(model), Study.USUAL_BUDGET);
    List<SummaryStatistics> variances = placementVariances(model);
    return Parameter.all(model).stream()
        .map(
            parameter -> {
              SummaryStatistics values = variances.get(parameter.index());
              double mse =
                  values.getMean()
                      + bounds.mse(BoundRegistry.parse("known-changes"), parameter).orElse(0.0);
              double relativeError = Math.sqrt(values.getVariance() / (double) values.getN()) / mse;
              double ratio = Math.sqrt(mse / bounds.floor(parameter).orElseThrow().mse());
              return new Gap(
                  model,
                  parameter,
                  Math.sqrt(mse),
                  ratio,
                  ratio * relativeError / 2,
                  Math.sqrt(mse / provenFloor(bounds, parameter)),
                  relativeError * relativeError < 1 / Accuracy.TRUSTED_ERRORS);
            });
  }

  /**
   * From a study's importance sampling, which shares neither stream nor proposal with the floor.
   */
  private static List<SummaryStatistics> placementVariances(Model model) {
    List<SummaryStatistics> values =
        Stream.generate(SummaryStatistics::new).limit(model.dimension()).toList();
    var source = new PriorSampler(model, 1, Sampling.IMPORTANCE);
    // As many trials as the floor gets.
    long count =
        (long) Math.min(MOST_TRIALS, CERTIFIED.coreSeconds(model) / Batch.trialSeconds(model));
    Trials trials =
        SolvedTrials.of(model, source, 0, count, LaneSolver.isQuicker(model), Heartbeat.NONE);
    for (long trial = 0; trial < count; trial++) {
      trials.draw(trial);
      double[] variance = trials.posterior().placementVariance();
      for (int i = 0; i < variance.length; i++) {
        values.get(i).addValue(trials.weight() * variance[i]);
      }
    }
    return values;
  }

  /** Those of the bounds that apply. */
  static Bounds floors(Model model, List<Bound> bounds, double budget) {
    Study study = Study.ofBounds(model, bounds, budget);
    return Studies.finish(
            new BoundPlan(model, 65_536, budget),
            BoundProgress.none(study.boundsAt(0)),
            (task, progress) -> {})
        .found();
  }

  static double provenFloor(Bounds bounds, Parameter parameter) {
    return bounds.known().stream()
        .filter(bound -> !bound.isStatistical())
        .flatMap(bound -> bounds.mse(bound, parameter).stream())
        .reduce(0.0, Math::max);
  }

  private static void report(String title, List<Gap> all, Predicate<Gap> kind) {
    List<Gap> gaps =
        all.stream()
            .filter(kind)
            .filter(gap -> gap.trusted && !(gap.parameter.isChange() && gap.rmse < LEAST_RMSE))
            .sorted(Comparator.comparingDouble(Gap::ratio))
            .toList();
    double[] overProven = gaps.stream().mapToDouble(Gap::overProven).sorted().toArray();
    Timing.say(
        "%s: median %.3f, nine in ten under %.3f, %.1f%% under 1.05; without certified, median %.2f and worst %.2f (%d; %d more had too few errors)",
        title,
        gaps.get(gaps.size() / 2).ratio,
        gaps.get(gaps.size() * 9 / 10).ratio,
        100.0 * (double) gaps.stream().filter(gap -> gap.ratio < 1.05).count() / gaps.size(),
        Timing.median(overProven),
        overProven[overProven.length - 1],
        gaps.size(),
        all.stream().filter(kind).count() - gaps.size());
    for (Gap gap : gaps.subList(gaps.size() - 3, gaps.size())) {
      Timing.say(
          "  %.3f ± %.3f for %s of %s",
          gap.ratio, gap.standardError, gap.parameter.name(), gap.model);
    }
  }
}
