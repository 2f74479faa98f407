package org.changebound.work;

/** How an attempt at a task can end without a result. Each kind is counted by itself. */
public enum Setback {
  THREW,
  /** It showed no progress for as long as is allowed. */
  HUNG,
  /** Its machine was lost, which is most often no fault of the task. */
  LOST
}
