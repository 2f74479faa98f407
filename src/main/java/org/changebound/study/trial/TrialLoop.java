package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;

/**
 * The one loop that measures estimators: draw, estimate, measure. With the exact estimators, a
 * trial allocates nothing.
 */
public final class TrialLoop implements AutoCloseable {
  private final Scenario scenario;
  private final Trials trials;
  private final StudyEstimator.Session[] sessions;
  private final Measure[] measures;
  private final Averaging averaging;
  private final Heartbeat heartbeat;

  public TrialLoop(
      TrialRange range,
      List<StudyEstimator> estimators,
      List<Measure> measures,
      Averaging averaging,
      Heartbeat heartbeat) {
    this.measures = measures.toArray(Measure[]::new);
    this.averaging = averaging;
    this.heartbeat = heartbeat;
    scenario = range.scenario();
    boolean solving =
        estimators.stream().anyMatch(StudyEstimator::needsPosterior)
            || measures.stream().anyMatch(measure -> measure.needsPosterior(averaging));
    trials = range.open(solving, heartbeat);
    sessions = new StudyEstimator.Session[estimators.size()];
    try {
      Arrays.setAll(sessions, i -> estimators.get(i).open(range, heartbeat));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Runs consecutive trials of a study. A batch that is run from its start to its end gives one
   * tally. Any other trial gives a tally of its own, so that the parts of a batch add up to the
   * very same bits.
   */
  public static List<Tally> run(
      TrialPlan plan,
      long first,
      long count,
      Function<String, StudyEstimator> estimators,
      Heartbeat heartbeat) {
    try (var loop =
        new TrialLoop(
            plan.range(first, count),
            plan.estimators().stream().map(estimators).toList(),
            plan.measures().stream().map(MeasureRegistry::named).toList(),
            plan.averaging(),
            heartbeat)) {
      List<Tally> tallies = new ArrayList<>();
      int batch = plan.batchSize();
      for (long trial = first; trial < first + count; ) {
        int whole = (int) Math.min(batch, plan.trials() - trial);
        int size = trial % batch == 0 && trial + whole <= first + count ? whole : 1;
        tallies.add(loop.tally(trial, size));
        trial += size;
      }
      return tallies;
    }
  }

  /** Runs the next trials of the range. */
  public Tally tally(long first, int size) {
    Sums[] sums =
        Tally.empty(scenario, List.of(measures), sessions.length).sums().toArray(Sums[]::new);
    for (int i = 0; i < size; i++) {
      runTrial(first + i, sums);
    }
    return new Tally(size, List.of(sums));
  }

  @Override
  public void close() {
    Arrays.stream(sessions).filter(Objects::nonNull).forEach(StudyEstimator.Session::close);
  }

  private void runTrial(long trial, Sums[] sums) {
    heartbeat.beat();
    trials.draw(trial);
    for (int i = 0; i < sessions.length; i++) {
      double[] estimate = sessions[i].estimate(trial, trials);
      for (int m = 0; m < measures.length; m++) {
        measures[m].add(trials, estimate, averaging, sums[m * sessions.length + i]);
      }
    }
  }
}
