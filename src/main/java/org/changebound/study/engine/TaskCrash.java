package org.changebound.study.engine;

import akka.actor.ActorInitializationException;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.Terminated;
import org.changebound.base.ErrorMessages;
import org.changebound.study.estimator.user.EstimatorException;
import org.jspecify.annotations.Nullable;

/** Whatever a task threw, as an exception that an actor can die of. */
final class TaskCrash extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TaskCrash(Throwable cause) {
    super(
        cause instanceof EstimatorException || cause instanceof Supremum.Crash
            ? cause.getMessage()
            : ErrorMessages.describe(cause),
        cause);
  }

  /** Why a watched actor ended, in words. */
  static String causeOf(Terminated signal) {
    return signal instanceof ChildFailed failed
        ? describe(failed.getCause())
        : "its actor stopped without a result";
  }

  private static String describe(Throwable cause) {
    if (cause instanceof ActorInitializationException && cause.getCause() != null) {
      return describe(cause.getCause());
    }
    return cause instanceof TaskCrash
        ? String.valueOf(cause.getMessage())
        : ErrorMessages.describe(cause);
  }

  /** What was thrown, if a watched actor died of a crash of this kind. */
  static @Nullable Throwable thrownIn(Terminated signal) {
    return signal instanceof ChildFailed failed && failed.getCause() instanceof TaskCrash crash
        ? crash.getCause()
        : null;
  }

  static TaskCrash of(Throwable failure) {
    return failure instanceof TaskCrash crash ? crash : new TaskCrash(failure);
  }
}
