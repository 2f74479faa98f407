package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.Estimators;
import org.changebound.study.estimator.user.StudyEstimator;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Trials;
import org.jspecify.annotations.Nullable;

/** The Monte-Carlo inner loop: draw, estimate, add. With our estimators it allocates nothing. */
public final class TrialLoop implements AutoCloseable {
  private final TrialPlan plan;
  private final Heartbeat heartbeat;
  private final Trials trials;
  // For each estimator; null for the exact ones.
  private final StudyEstimator.@Nullable Session[] sessions;
  private final boolean[] isMap;

  private TrialLoop(TrialPlan plan, long first, long count, Heartbeat heartbeat) {
    this.plan = plan;
    this.heartbeat = heartbeat;
    boolean solving =
        plan.averaging() == Averaging.POSTERIOR
            || !Collections.disjoint(plan.estimators(), Estimators.EXACT);
    trials = plan.range(first, count).open(solving, heartbeat);
    sessions = new StudyEstimator.Session[plan.estimators().size()];
    isMap = new boolean[sessions.length];
  }

  /**
   * Runs consecutive trials. A batch that is run from its start to its end gives one tally. Any
   * other trial gives a tally of its own, so that the parts of a batch add up to the very same
   * bits.
   */
  public static List<Tally> run(
      TrialPlan plan, long first, long count, Estimators estimators, Heartbeat heartbeat) {
    try (var loop = new TrialLoop(plan, first, count, heartbeat)) {
      loop.open(estimators, first, count);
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

  private void open(Estimators estimators, long first, long count) {
    for (int i = 0; i < sessions.length; i++) {
      String name = plan.estimators().get(i);
      isMap[i] = name.equals(Estimators.MAP);
      if (!Estimators.EXACT.contains(name)) {
        var ahead = new PriorSampler(plan.model(), plan.seed(), plan.sampling());
        sessions[i] =
            estimators
                .custom(name)
                .open(
                    new StudyEstimator.Trials(
                        plan.model(),
                        first,
                        count,
                        trial -> {
                          ahead.draw(trial);
                          return ahead.counts();
                        }),
                    heartbeat);
      }
    }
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
      StudyEstimator.Session session = sessions[i];
      double[] estimate =
          session != null
              ? session.estimate(trial, trials.counts())
              : isMap[i] ? trials.posterior().map() : trials.posterior().posteriorMean();
      if (covariance == null) {
        sums[i].add(estimate, trials.truth(), trials.weight());
      } else {
        sums[i].addExpected(
            estimate, trials.posterior().posteriorMean(), covariance, trials.weight());
      }
    }
  }
}
