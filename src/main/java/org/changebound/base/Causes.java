package org.changebound.base;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words for the faults that Java reports as bare exception types. */
public final class Causes {
  public static final String OUT_OF_MEMORY =
      "out of memory; give Java more (JAVA_OPTS=-Xmx4g) or use fewer --workers";

  private Causes() {}

  public static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return OUT_OF_MEMORY;
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof FileSystemException refused && refused.getReason() != null) {
      return refused.getReason();
    }
    String message = failure.getMessage();
    boolean speaksForItself =
        failure instanceof IOException
            || failure instanceof InputException
            || failure instanceof RunException;
    return speaksForItself && message != null ? message : failure.toString();
  }
}
