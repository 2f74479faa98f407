package org.changebound.study.schedule;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialProgress;
import org.changebound.study.trial.measure.MeanSums;

/**
 * Cuts one point's remaining trials into tasks, sized from how long the last ones took. A task is
 * whole batches, or a part of one where a user's estimator is slow, so that a stop loses little.
 */
final class TrialCursor {
  // Keeps a task's result near half a megabyte.
  private static final int MAX_SUMS_PER_TASK = 65_536;
  private static final int MAX_GROWTH = 16;
  // A shorter task is mostly overhead, so its time says little about the cost of a trial.
  private static final double TELLING_SECONDS = 0.02;

  private final TrialPlan plan;
  private final Deque<Long> unmergedEnds = new ArrayDeque<>();
  private long next;
  private long merged;
  private double wanted = 1;
  private double secondsPerTrial = Double.NaN;

  TrialCursor(TrialPlan plan, TrialProgress progress) {
    this.plan = plan;
    merged = progress.trials();
    next = progress.finishes(plan) ? plan.trials() : merged;
  }

  /** False also while too many tasks wait behind a slow one, which bounds their memory. */
  boolean hasNext(int window) {
    return next < plan.trials() && unmergedEnds.size() < window;
  }

  /** The next task: at most the given share of what is left, so that the end is shared out too. */
  Task.Trials next(double share, boolean mayStopEarly) {
    long sums =
        plan.emptyTally().sums().stream()
                .mapToInt(each -> each.values().length + each.squares().length)
                .sum()
            + (plan.means() + 1) * MeanSums.SUMS_PER_MEAN;
    int batch = plan.batchSize();
    long left = plan.trials() - next;
    long tallies = Math.max(1, MAX_SUMS_PER_TASK / sums);
    double size = Math.min(wanted, Math.ceil((double) left * Math.min(share, 1)));
    size =
        Math.max(
            mayStopEarly ? Math.min(size, (double) merged / 4) : size,
            plan.keepsPace() ? batch : 1);
    long count =
        next % batch == 0 && size >= batch
            ? batch * Math.min(tallies, (long) size / batch)
            : Math.min(Math.min((long) size, tallies), batch - next % batch);
    var task = new Task.Trials(plan, next, Math.min(count, left));
    next += task.count();
    unmergedEnds.add(next);
    return task;
  }

  /** Learns from a task's time. Before the JIT is warm, it only sizes the next task. */
  void timed(Task.Trials task, Duration took, Duration aim, boolean warm) {
    double seconds = Math.max(took.toNanos(), 1) / 1e9;
    double measured = seconds / (double) task.count();
    if (warm && seconds >= Math.min(TELLING_SECONDS, aim.toNanos() / 2e9)) {
      boolean outdated = Double.isNaN(secondsPerTrial) || measured < secondsPerTrial / 1.5;
      secondsPerTrial = outdated ? measured : (secondsPerTrial + measured) / 2;
    }
    wanted = (double) task.count() * Math.min(MAX_GROWTH, aim.toNanos() / 1e9 / seconds);
  }

  void merged(TrialProgress progress) {
    merged = progress.trials();
    while (!unmergedEnds.isEmpty() && unmergedEnds.peek() <= merged) {
      unmergedEnds.remove();
    }
  }

  /** On one worker; NaN until a task has told it. */
  double secondsPerTrial() {
    return secondsPerTrial;
  }
}
