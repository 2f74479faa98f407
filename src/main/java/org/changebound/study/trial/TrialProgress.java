package org.changebound.study.trial;

import org.jspecify.annotations.Nullable;

/**
 * The trials merged so far at one point. An unfinished batch is kept apart, so that its further
 * trials are added in the order of an undisturbed run.
 *
 * @param precise whether the point stopped early, having reached the study's precision
 */
public record TrialProgress(Tally whole, @Nullable Tally tail, boolean precise) {

  public static TrialProgress none(TrialPlan plan) {
    return new TrialProgress(plan.emptyTally(), null, false);
  }

  public Tally total() {
    return tail == null ? whole : whole.plus(tail);
  }

  public long trials() {
    return whole.trials() + (tail == null ? 0 : tail.trials());
  }

  public boolean finishes(TrialPlan plan) {
    return precise || trials() == plan.trials();
  }

  /** The progress after the trials that come next. */
  public TrialProgress plus(Tally next, TrialPlan plan, @Nullable StoppingRule rule) {
    Tally batch = tail == null ? next : tail.plus(next);
    if (batch.trials() < plan.batchSize()) {
      return new TrialProgress(whole, batch, false);
    }
    Tally sum = whole.plus(batch);
    return new TrialProgress(sum, null, rule != null && rule.isMetBy(sum, plan));
  }
}
