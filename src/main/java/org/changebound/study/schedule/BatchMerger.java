package org.changebound.study.schedule;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.changebound.study.trial.StoppingRule;
import org.changebound.study.trial.Tally;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.jspecify.annotations.Nullable;

/** Adds one point's batches in their own order, whatever the order in which they arrive. */
public final class BatchMerger {
  private final TrialPlan plan;
  private final @Nullable StoppingRule rule;
  private final Map<Long, List<Tally>> early = new HashMap<>();
  private TrialProgress progress;

  public BatchMerger(TrialPlan plan, @Nullable StoppingRule rule, TrialProgress progress) {
    this.plan = plan;
    this.rule = rule;
    this.progress = progress;
  }

  public TrialProgress add(TaskResult.Tallies found) {
    if (!progress.finishes(plan) && found.firstTrial() >= progress.trials()) {
      early.put(found.firstTrial(), found.tallies());
    }
    while (early.containsKey(progress.trials())) {
      for (Tally next : requireNonNull(early.remove(progress.trials()))) {
        progress = progress.precise() ? progress : progress.plus(next, plan, rule);
      }
      if (progress.finishes(plan)) {
        early.clear();
      }
    }
    return progress;
  }
}
