package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.StudyEstimator;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;

/** The Monte-Carlo inner loop: draw, estimate, add. With our estimators it allocates nothing. */
public final class TrialLoop implements AutoCloseable {
  private final TrialPlan plan;
  private final Heartbeat heartbeat;
  private final Trials trials;
  private final StudyEstimator.Session[] sessions;

  private TrialLoop(
      TrialPlan plan, TrialRange range, List<StudyEstimator> estimators, Heartbeat heartbeat) {
    this.plan = plan;
    this.heartbeat = heartbeat;
    boolean solving =
        plan.averaging() == Averaging.POSTERIOR
            || estimators.stream().anyMatch(StudyEstimator::needsPosterior);
    trials = range.open(solving, heartbeat);
    sessions = new StudyEstimator.Session[estimators.size()];
  }

  /**
   * Runs consecutive trials. A batch that is run from its start to its end gives one tally. Any
   * other trial gives a tally of its own, so that the parts of a batch add up to the very same
   * bits.
   */
  public static List<Tally> run(
      TrialPlan plan, long first, long count, Estimators estimators, Heartbeat heartbeat) {
    TrialRange range = plan.range(first, count);
    List<StudyEstimator> named = plan.estimators().stream().map(estimators::named).toList();
    try (var loop = new TrialLoop(plan, range, named, heartbeat)) {
      Arrays.setAll(loop.sessions, i -> named.get(i).open(range, heartbeat));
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

  @Override
  public void close() {
    Arrays.stream(sessions).filter(Objects::nonNull).forEach(StudyEstimator.Session::close);
  }

  private Tally tally(long first, int size) {
    Sums[] sums = plan.emptyTally().sums().toArray(Sums[]::new);
    for (int i = 0; i < size; i++) {
      runTrial(first + i, sums);
    }
    return new Tally(size, List.of(sums));
  }

  private void runTrial(long trial, Sums[] sums) {
    heartbeat.beat();
    trials.draw(trial);
    double[][] covariance =
        plan.averaging() == Averaging.POSTERIOR ? trials.posterior().posteriorCovariance() : null;
    for (int i = 0; i < sums.length; i++) {
      double[] estimate = sessions[i].estimate(trial, trials);
      if (covariance == null) {
        sums[i].add(estimate, trials.truth(), trials.weight());
      } else {
        sums[i].addExpected(
            estimate, trials.posterior().posteriorMean(), covariance, trials.weight());
      }
    }
  }
}
