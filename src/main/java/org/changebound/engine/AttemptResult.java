package org.changebound.engine;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.work.TaskResult;
import org.jspecify.annotations.Nullable;

/** What became of an {@link Assignment}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface AttemptResult {
  long id();

  int attempt();

  record Finished(long id, int attempt, TaskResult result, long nanos) implements AttemptResult {}

  /** An overdue attempt is reported as failed, but runs on, and may still be finished. */
  record Failed(long id, int attempt, String cause, @Nullable Long trial)
      implements AttemptResult {}
}
