package org.changebound.study.schedule;

/** How an attempt at a task can end without a result. Each kind is counted by itself. */
public enum FailureKind {
  /** It threw for a reason that may pass, such as a user's estimator or a lack of memory. */
  THREW,
  /** Our own code threw. That is a pure function of the task, so it would throw again. */
  REPEATABLE,
  /** It showed no progress for as long as is allowed. */
  HUNG,
  /** Its machine was lost, which is most often no fault of the task. */
  LOST
}
