package org.changebound.engine;

import org.changebound.base.Pulse;
import org.changebound.study.Estimators;
import org.changebound.study.Task;
import org.changebound.study.TaskResult;

/** Runs a task on the calling thread. */
@FunctionalInterface
public interface TaskRunner {
  TaskResult run(Task task, Pulse pulse);

  static TaskRunner with(Estimators estimators) {
    return (task, pulse) -> task.run(estimators, pulse);
  }
}
