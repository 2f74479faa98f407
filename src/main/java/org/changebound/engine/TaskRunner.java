package org.changebound.engine;

import org.changebound.base.Pulse;
import org.changebound.custom.Estimators;
import org.changebound.work.Task;
import org.changebound.work.TaskResult;

/** Runs a task on the calling thread. */
@FunctionalInterface
public interface TaskRunner {
  TaskResult run(Task task, Pulse pulse);

  static TaskRunner with(Estimators estimators) {
    return (task, pulse) -> task.run(estimators, pulse);
  }
}
