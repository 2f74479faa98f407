package org.changebound.base;

import org.jspecify.annotations.Nullable;

/** Valid work could not be finished or stored. The message names the cause and the fix. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RunException(String message) {
    super(message);
  }

  public RunException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
