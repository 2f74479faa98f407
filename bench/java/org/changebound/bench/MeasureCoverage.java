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
import org.changebound.study.trial.MeasuredValue;
import org.changebound.study.trial.PairedValue;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackSums;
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

  private record Key(String label, Track track, int index) {}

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
    List<Tally> blocks =
        IntStream.range(0, BLOCKS)
            .mapToObj(
                block ->
                    TrialLoop.tally(
                        plan,
                        plan.range((long) block * BLOCK, BLOCK, Generators.NONE),
                        Studies.ESTIMATORS::of,
                        plan.measures().measures()))
            .toList();
    Map<Key, Measurement> truth = values(plan, blocks);
    List<Outcome> outcomes = new ArrayList<>();
    for (int size : List.of(1, 10)) {
      IntStream.range(0, BLOCKS / size)
          .boxed()
          .flatMap(i -> values(plan, blocks.subList(i * size, (i + 1) * size)).entrySet().stream())
          .filter(value -> !Double.isNaN(value.getValue().low()))
          .collect(
              Collectors.groupingBy(
                  Map.Entry::getKey,
                  Collectors.averagingInt(
                      value -> holds(value.getValue(), truth.get(value.getKey()).value()) ? 1 : 0)))
          .forEach((key, share) -> outcomes.add(new Outcome(key.label, size * BLOCK, share)));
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
                      Math.min(length, 50),
                      rates,
                      List.of("plain", "importance", "targeted").get(random.nextInt(3)));
        };
    return points
        // With the right count pelt is the same as likelihood, so the pairs need methods that
        // differ from it.
        + ", estimators = [likelihood, pelt, { name = pelt, min-length = %s }%s]"
            .formatted(
                Math.max(2, Math.min(tau, 50) / 4),
                points.startsWith("model") ? ", posterior-mean" : "")
        + ", compare-to = likelihood, margin = 2, measures = [alarms, count-error, count-share, hits, f1, hausdorff, signal-mse, bias, mae, rmse]";
  }

  private static Map<Key, Measurement> values(TrialPlan plan, List<Tally> blocks) {
    Map<Key, Measurement> values = new HashMap<>();
    for (Track track : plan.tracks()) {
      TrackSums sums =
          blocks.stream().map(block -> block.of(track)).reduce(TrackSums::plus).orElseThrow();
      boolean best = track.method() == plan.estimators().size();
      if (track.versus() == null && (best || track.method() < 2)) {
        for (MeasuredValue value :
            MeasuredValue.of(plan, track.method(), sums, plan.measures().measures())) {
          values.put(
              new Key((best ? "best " : "") + value.measure().name(), track, value.index()),
              value.found());
        }
      } else if (track.versus() != null && track.method() >= 2) {
        for (PairedValue pair : PairedValue.of(plan, track.method(), sums)) {
          values.put(
              new Key("paired " + pair.measure().name(), track, pair.index()), pair.difference());
          if (pair.ratio() != null) {
            values.put(new Key("paired " + PairedValue.RATIO, track, pair.index()), pair.ratio());
          }
        }
      }
    }
    return values;
  }

  private static boolean holds(Measurement found, double truth) {
    return found.low() <= truth && truth <= found.high();
  }
}
