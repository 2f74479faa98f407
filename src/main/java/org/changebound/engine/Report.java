package org.changebound.engine;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.study.TaskResult;
import org.jspecify.annotations.Nullable;

/** What became of an {@link Assignment}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
sealed interface Report {
  long id();

  int attempt();

  record Finished(long id, int attempt, TaskResult result, long nanos) implements Report {}

  /** An overdue attempt is reported as failed, but runs on, and may still be finished. */
  record Failed(long id, int attempt, String cause, @Nullable Long trial) implements Report {}
}
