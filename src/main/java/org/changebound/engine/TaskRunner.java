package org.changebound.engine;

import org.changebound.base.Heartbeat;
import org.changebound.custom.Estimators;
import org.changebound.work.Task;
import org.changebound.work.TaskResult;

/** Runs a task on the calling thread. */
@FunctionalInterface
public interface TaskRunner {
  TaskResult run(Task task, Heartbeat heartbeat);

  static TaskRunner with(Estimators estimators) {
    return (task, heartbeat) -> task.run(estimators, heartbeat);
  }
}
