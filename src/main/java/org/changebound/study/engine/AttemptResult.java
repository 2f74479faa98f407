package org.changebound.study.engine;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.changebound.study.schedule.FailureKind;
import org.changebound.study.schedule.TaskResult;
import org.jspecify.annotations.Nullable;

/** What became of an {@link Assignment}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface AttemptResult {
  long id();

  int attempt();

  record Finished(long id, int attempt, TaskResult result, long nanos) implements AttemptResult {}

  /** It has shown no progress for a while. It runs on, and keeps its worker. */
  record Overdue(long id, int attempt, String cause) implements AttemptResult {}

  /** If a user's code failed, the subject names it, as in "the estimator mine", with its trial. */
  record Failed(
      long id,
      int attempt,
      FailureKind kind,
      String cause,
      @Nullable String subject,
      @Nullable Long trial)
      implements AttemptResult {}
}
