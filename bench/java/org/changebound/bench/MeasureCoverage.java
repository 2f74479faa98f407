package org.changebound.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.study.result.MeasuredPoint;
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.study.trial.scenario.Generators;

/**
 * How often the measures' intervals hold the value of a long run, on seeded random scenarios and
 * models.
 */
public final class MeasureCoverage {
  private static final int STUDIES = 40;
  private static final int BLOCK = 100;
  private static final int BLOCKS = 600;

  private record Outcome(String what, int trials, double coverage) {}

  private MeasureCoverage() {}

  public static void main(String[] arguments) {
    run(Long.parseLong(arguments[0]));
  }

  static void run(long seed) {
    Map<String, Map<Integer, List<Double>>> found = new TreeMap<>();
    Timing.onEveryCore(
            new SplittableRandom(seed).longs(STUDIES).boxed().toList(), MeasureCoverage::outcomes)
        .flatMap(List::stream)
        .forEach(
            each ->
                found
                    .computeIfAbsent(each.what, first -> new TreeMap<>())
                    .computeIfAbsent(each.trials, first -> new ArrayList<>())
                    .add(each.coverage));
    found.forEach(
        (what, byTrials) ->
            byTrials.forEach(
                (trials, shares) -> {
                  Collections.sort(shares);
                  Timing.say(
                      "%-18s %5d trials: mean %.3f, lowest tenth %.3f, lowest %.3f, of %d values",
                      what,
                      trials,
                      shares.stream().mapToDouble(share -> share).average().orElseThrow(),
                      shares.get(shares.size() / 10),
                      shares.get(0),
                      shares.size());
                }));
  }

  private static List<Outcome> outcomes(long seed) {
    TrialPlan plan =
        Studies.file(study(new SplittableRandom(seed)), "seed=" + seed, "trials=" + BLOCK * BLOCKS)
            .study()
            .planAt(0);
    List<Tally> blocks;
    try (var loop =
        new TrialLoop(
            plan,
            plan.range(0, plan.trials(), Generators.NONE),
            Studies.ESTIMATORS::of,
            plan.summedMeasures(),
            Heartbeat.NONE)) {
      blocks =
          IntStream.range(0, BLOCKS)
              .mapToObj(block -> loop.tally((long) block * BLOCK, BLOCK))
              .toList();
    }
    Map<MeasuredPoint.Key, Double> truth = new HashMap<>();
    values(plan, blocks).forEach(value -> truth.put(keyOf(value), value.found().value()));
    List<Outcome> outcomes = new ArrayList<>();
    for (int size : List.of(1, 10)) {
      IntStream.range(0, BLOCKS / size)
          .boxed()
          .flatMap(i -> values(plan, blocks.subList(i * size, (i + 1) * size)).stream())
          .filter(value -> !Double.isNaN(value.found().low()))
          .collect(
              Collectors.groupingBy(
                  MeasureCoverage::keyOf,
                  Collectors.averagingInt(
                      value -> holds(value.found(), truth.get(keyOf(value))) ? 1 : 0)))
          .forEach(
              (key, share) ->
                  outcomes.add(
                      new Outcome(
                          (key.column() == 2 ? "best " : "") + key.measure().name(),
                          size * BLOCK,
                          share)));
    }
    return outcomes;
  }

  /** Steps of one to eight standard deviations of a segment's mean. */
  private static String study(SplittableRandom random) {
    int length = random.nextInt(20, 120);
    int changes = random.nextInt(4);
    int tau = (length - 1) / Math.max(changes, 1);
    double base = Math.exp(random.nextDouble(-1, 5));
    List<Double> rates =
        IntStream.rangeClosed(0, changes)
            .mapToObj(k -> base + k % 2 * random.nextDouble(1, 8) * Math.sqrt(base * 2 / tau))
            .toList();
    String scenario = "scenarios = [{ length = %s, rates = %s, ".formatted(length, rates);
    String points =
        switch (changes == 0 ? random.nextInt(2) : random.nextInt(4)) {
          case 0, 1 ->
              scenario
                  + "at = "
                  + IntStream.rangeClosed(1, changes)
                      .mapToObj(k -> k * length / (changes + 1))
                      .toList()
                  + (random.nextBoolean() ? ", size = " + base * random.nextDouble(1, 9) : "")
                  + " }]";
          case 2 -> scenario + "tau = " + tau + " }]";
          default ->
              "model { length = %s, alpha = %s, beta = 1 }, sampling = %s"
                  .formatted(
                      Math.min(length, 50), rates, random.nextBoolean() ? "importance" : "plain");
        };
    return points
        + ", estimators = [likelihood, pelt], margin = 2, measures = [alarms, count-error, count-share, hits, f1, hausdorff, signal-mse, bias, mae, rmse]";
  }

  private static List<MeasuredValue> values(TrialPlan plan, List<Tally> blocks) {
    return MeasuredValue.all(plan, blocks.stream().reduce(Tally::plus).orElseThrow());
  }

  private static MeasuredPoint.Key keyOf(MeasuredValue value) {
    return new MeasuredPoint.Key(value.column(), value.measure(), value.index());
  }

  private static boolean holds(Measurement found, double truth) {
    return found.low() <= truth && truth <= found.high();
  }
}
