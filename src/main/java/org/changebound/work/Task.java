package org.changebound.work;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.stream.LongStream;
import org.changebound.base.Pulse;
import org.changebound.bound.BoundTask;
import org.changebound.montecarlo.Estimators;
import org.changebound.montecarlo.TrialLoop;
import org.changebound.montecarlo.TrialPlan;

/**
 * A piece of work whose result is a pure function of it, so that anyone may run it, or run it
 * again.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Task {
  TaskResult run(Estimators estimators, Pulse pulse);

  /** A name for messages, such as "trials 0-4095". */
  String describe();

  /** Consecutive Monte-Carlo batches. */
  record Trials(TrialPlan plan, long firstBatch, int batches) implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      var loop = new TrialLoop(plan, count(), estimators, pulse);
      return new TaskResult.Batches(
          firstBatch,
          LongStream.range(firstBatch, firstBatch + batches).mapToObj(loop::run).toList());
    }

    public long firstTrial() {
      return firstBatch * plan.batchSize();
    }

    public long count() {
      return Math.min((long) batches * plan.batchSize(), plan.trials() - firstTrial());
    }

    @Override
    public String describe() {
      return "trials " + firstTrial() + "-" + (firstTrial() + count() - 1);
    }
  }

  /** One task of one of a bound job's stages. */
  record BoundPart(
      int stage, long index, @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) BoundTask<?> task)
      implements Task {
    @Override
    public TaskResult run(Estimators estimators, Pulse pulse) {
      return new TaskResult.BoundPartDone(stage, index, task.run(pulse));
    }

    @Override
    public String describe() {
      return task.describe();
    }
  }
}
