package org.changebound.montecarlo;

import org.jspecify.annotations.Nullable;

/**
 * The trials merged so far at one point. A short last batch is kept apart, so that a top-up can
 * replace it by the whole batch that a fresh run would have.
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

  /** The first batch that is not in {@code whole}. */
  public long nextBatch(TrialPlan plan) {
    return whole.trials() / plan.batchSize();
  }
}
