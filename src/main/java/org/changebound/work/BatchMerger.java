package org.changebound.work;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.changebound.montecarlo.Tally;
import org.changebound.montecarlo.TrialPlan;
import org.changebound.montecarlo.TrialProgress;
import org.jspecify.annotations.Nullable;

/** Adds one point's batches in their own order, whatever the order in which they arrive. */
public final class BatchMerger {
  private final TrialPlan plan;
  private final @Nullable Double precision;
  private final Map<Long, List<Tally>> early = new HashMap<>();
  private TrialProgress progress;

  public BatchMerger(TrialPlan plan, @Nullable Double precision, TrialProgress progress) {
    this.plan = plan;
    this.precision = precision;
    this.progress = progress;
  }

  public TrialProgress add(TaskResult.Batches batches) {
    if (!progress.finishes(plan) && batches.firstBatch() >= progress.nextBatch(plan)) {
      early.put(batches.firstBatch(), batches.tallies());
    }
    while (early.containsKey(progress.nextBatch(plan))) {
      requireNonNull(early.remove(progress.nextBatch(plan))).forEach(this::merge);
    }
    if (progress.finishes(plan)) {
      early.clear();
    }
    return progress;
  }

  private void merge(Tally batch) {
    if (progress.precise()) {
      return;
    }
    if (batch.trials() < plan.batchSize()) {
      progress = new TrialProgress(progress.whole(), batch, false);
    } else {
      Tally whole = progress.whole().plus(batch);
      progress =
          new TrialProgress(whole, null, precision != null && whole.isPrecise(plan, precision));
    }
  }
}
