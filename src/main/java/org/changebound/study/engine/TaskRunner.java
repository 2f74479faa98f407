package org.changebound.study.engine;

import org.changebound.base.Heartbeat;
import org.changebound.study.estimator.user.Estimators;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;

/** Runs a task on the calling thread. */
@FunctionalInterface
public interface TaskRunner {
  TaskResult run(Task task, Heartbeat heartbeat);

  static TaskRunner with(Estimators estimators) {
    return (task, heartbeat) -> task.run(estimators, heartbeat);
  }
}
