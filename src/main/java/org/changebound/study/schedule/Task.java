package org.changebound.study.schedule;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.base.Heartbeat;
import org.changebound.study.bound.BoundTask;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.trial.TrialLoop;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.TrialWork;

/**
 * A piece of work whose result is a pure function of it, so that anyone may run it, or run it
 * again.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Task {
  TaskResult run(Estimators estimators, Heartbeat heartbeat);

  /** A name for messages, such as "trials 0-4095". */
  String describe();

  /** Whether it runs no code of the user's. */
  default boolean hasOnlyOurCode() {
    return true;
  }

  /** Consecutive Monte-Carlo trials. */
  record Trials(TrialPlan plan, long first, long count, TrialWork work) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Heartbeat heartbeat) {
      try (var loop =
          new TrialLoop(
              plan,
              plan.range(first, count, estimators),
              work,
              estimators::of,
              plan.measures().withFailures(),
              heartbeat)) {
        return new TaskResult.Tallies(
            first, loop.run(), loop.answersToKeep(), loop.secondsWaited());
      }
    }

    @Override
    public String describe() {
      return count == 1 ? "trial " + first : "trials " + first + "-" + (first + count - 1);
    }

    @Override
    public boolean hasOnlyOurCode() {
      return plan.scenario().usersGenerator().isEmpty()
          && plan.needs(work.tracks()).allMatch(index -> plan.estimators().get(index).builtIn());
    }
  }

  /** One task of one of a bound job's stages. */
  record BoundPart(
      StageRequest.Address address,
      String bound,
      long index,
      @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) BoundTask<?> task)
      implements Task {
    @Override
    public TaskResult run(Estimators estimators, Heartbeat heartbeat) {
      return new TaskResult.BoundPartDone(address, index, task.run(heartbeat));
    }

    @Override
    public String describe() {
      return task.describe();
    }
  }
}
