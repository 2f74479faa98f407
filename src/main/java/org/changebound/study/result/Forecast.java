package org.changebound.study.result;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrialPlan;

/**
 * The pace of a run's trials, and the time that they still need. NaN stands for a value that is not
 * known to a factor of two.
 */
public record Forecast(
    double secondsLeft, double[] pointSecondsLeft, double[] pointTrialsPerSecond) {

  // A forecast is given only if work of guessed cost is at most this share of what is left.
  private static final double MOST_GUESSED = 0.25;

  public static Forecast of(Snapshot run) {
    int count = run.points().size();
    int workers = run.activity().workers();
    double[] left = new double[count];
    double[] rates = new double[count];
    Arrays.fill(left, Double.NaN);
    if (run.state() != RunState.RUNNING
        || run.activity().secondsPerTrial().length != count
        || workers == 0) {
      return new Forecast(Double.NaN, left, rates);
    }
    double[] cost = secondsPerTrial(run);
    double[] work = new double[count];
    double guessed = 0;
    for (int point = 0; point < count; point++) {
      work[point] = trialsLeft(run, point, true) * cost[point];
      boolean timed = !Double.isNaN(run.activity().secondsPerTrial()[point]);
      guessed += boundSeconds(run, point);
      guessed += timed ? work[point] - trialsLeft(run, point, false) * cost[point] : work[point];
    }
    // Points share the workers equally, so each ends once all have had as much time as it needs.
    List<Integer> active =
        IntStream.range(0, count)
            .filter(point -> work[point] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(point -> work[point]))
            .toList();
    active.forEach(point -> rates[point] = workers / cost[point] / active.size());
    double total = Arrays.stream(work).sum();
    if (!(total > 0 && guessed <= MOST_GUESSED * total)) {
      return new Forecast(Double.NaN, left, rates);
    }
    Arrays.fill(left, 0);
    double finishedWork = 0;
    for (int rank = 0; rank < active.size(); rank++) {
      int point = active.get(rank);
      left[point] = (finishedWork + work[point] * (active.size() - rank)) / workers;
      finishedWork += work[point];
    }
    return new Forecast(total / workers, left, rates);
  }

  /**
   * The share of a run that is done. Under a precision, the cap on the trials says nothing of that,
   * so each point counts by the trials that it looks like needing, and by its bounds.
   */
  public static double shareDone(Snapshot run) {
    if (run.study().precision() == null || run.study().estimators().isEmpty()) {
      return run.fractionDone();
    }
    double sum = 0;
    for (int point = 0; point < run.points().size(); point++) {
      PointState state = run.points().get(point);
      double done = (double) state.trials().trials();
      double trials = done == 0 ? 0 : done / (done + trialsLeft(run, point, true));
      sum +=
          run.study().bounds().isEmpty() ? trials : (trials + (state.bounds().done() ? 1 : 0)) / 2;
    }
    return sum / run.points().size();
  }

  /** A point that has not been timed is taken to cost as much for each step as the others. */
  private static double[] secondsPerTrial(Snapshot run) {
    double[] timed = run.activity().secondsPerTrial();
    IntToDoubleFunction steps = point -> (double) run.study().planAt(point).scenario().steps();
    double perStep =
        IntStream.range(0, timed.length)
            .filter(point -> !Double.isNaN(timed[point]))
            .mapToDouble(point -> timed[point] / steps.applyAsDouble(point))
            .average()
            .orElse(Double.NaN);
    return IntStream.range(0, timed.length)
        .mapToDouble(
            point ->
                Double.isNaN(timed[point]) ? perStep * steps.applyAsDouble(point) : timed[point])
        .toArray();
  }

  /** The trials still to run. If a precision may stop the point early, the most or the least. */
  private static double trialsLeft(Snapshot run, int point, boolean most) {
    PointState state = run.points().get(point);
    double done = (double) state.trials().trials();
    TrialPlan plan = run.study().planAt(point);
    StoppingRule rule = state.stoppingRule(run.study(), point);
    double wanted = done;
    for (List<Track> group : plan.stoppingGroups()) {
      if (group.stream().anyMatch(track -> state.trials().isOpen(track, plan))) {
        double cap = (double) plan.trials();
        double needed = rule == null ? cap : rule.trialsFor(state.trials(), group, plan);
        wanted =
            Math.max(wanted, Math.min(cap, Double.isNaN(needed) ? (most ? cap : done) : needed));
      }
    }
    return Math.max(wanted - done, 0);
  }

  /** Infinite for a statistical bound, as it is not known when that will be tight enough. */
  private static double boundSeconds(Snapshot run, int point) {
    return run.points().get(point).boundsToDo().stream()
        .mapToDouble(
            bound ->
                bound.isStatistical()
                    ? Double.POSITIVE_INFINITY
                    : bound.coreSeconds(run.study().model(point)))
        .sum();
  }
}
