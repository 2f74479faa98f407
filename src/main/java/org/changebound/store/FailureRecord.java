package org.changebound.store;

import org.changebound.result.JobFailure;
import org.jspecify.annotations.Nullable;

/** Why a job was given up, as it is stored. */
record FailureRecord(String task, String cause, int attempts, @Nullable Long trial) {
  static FailureRecord of(JobFailure failure) {
    return new FailureRecord(failure.task(), failure.cause(), failure.attempts(), failure.trial());
  }

  JobFailure toFailure() {
    return new JobFailure(task, cause, attempts, trial);
  }
}
