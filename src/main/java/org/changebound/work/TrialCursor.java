package org.changebound.work;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.changebound.montecarlo.TrialPlan;
import org.changebound.montecarlo.TrialProgress;

/** Cuts one point's remaining batches into tasks, sized from how long the last ones took. */
final class TrialCursor {
  // Keeps a task's result near half a megabyte.
  private static final int MAX_SUMS_PER_TASK = 65_536;
  private static final int MAX_GROWTH = 16;

  private final TrialPlan plan;
  private final Deque<Long> unmergedEnds = new ArrayDeque<>();
  private long nextBatch;
  private long mergedBatches;
  private double wantedBatches = 1;
  private double secondsPerTrial = Double.NaN;

  TrialCursor(TrialPlan plan, TrialProgress progress) {
    this.plan = plan;
    mergedBatches = progress.nextBatch(plan);
    nextBatch = progress.finishes(plan) ? plan.batches() : mergedBatches;
  }

  /** False also while too many tasks wait behind a slow one, which bounds their memory. */
  boolean hasNext(int window) {
    return nextBatch < plan.batches() && unmergedEnds.size() < window;
  }

  /** The next task: at most the given share of what is left, so that the end is shared out too. */
  Task.Trials next(double share, boolean mayStopEarly) {
    int dimension = plan.model().dimension();
    long left = plan.batches() - nextBatch;
    double most =
        MAX_SUMS_PER_TASK / (plan.estimators().size() * dimension * (dimension + 3) / 2.0);
    most = Math.min(most, Math.ceil((double) left * Math.min(share, 1)));
    if (mayStopEarly) {
      most = Math.min(most, (double) mergedBatches / 4);
    }
    var task = new Task.Trials(plan, nextBatch, (int) Math.max(1, Math.min(wantedBatches, most)));
    nextBatch += task.batches();
    unmergedEnds.add(nextBatch);
    return task;
  }

  void timed(Task.Trials task, Duration took, Duration aim) {
    double seconds = Math.max(took.toNanos(), 1) / 1e9;
    double measured = seconds / (double) task.count();
    // A point's first tasks are small, and ran before the JIT had warmed up.
    boolean growing = Double.isNaN(secondsPerTrial) || measured < secondsPerTrial / 1.5;
    secondsPerTrial = growing ? measured : (secondsPerTrial + measured) / 2;
    wantedBatches = task.batches() * Math.min(MAX_GROWTH, aim.toNanos() / 1e9 / seconds);
  }

  void merged(TrialProgress progress) {
    mergedBatches = progress.nextBatch(plan);
    while (!unmergedEnds.isEmpty() && unmergedEnds.peek() <= mergedBatches) {
      unmergedEnds.remove();
    }
  }

  /** On one worker; NaN before the first task is back. */
  double secondsPerTrial() {
    return secondsPerTrial;
  }
}
