package org.changebound.base;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.NoSuchElementException;
import java.util.regex.Pattern;

/** Words for the faults that Java reports as bare exception types. */
public final class ErrorMessages {
  public static final String OUT_OF_MEMORY =
      "out of memory; give Java more (JAVA_OPTS=-Xmx4g) or use fewer workers";
  public static final String STOPPED_EARLY =
      "the engine stopped early, most likely " + OUT_OF_MEMORY + ".";

  private static final String INTERNAL =
      "an internal error. Please report it, with the trace from run.log or CHANGEBOUND_TRACE=1";
  private static final Pattern CLASS_NAME = Pattern.compile("([a-z0-9]+[./]){2}[A-Z]|\\[[DIJ]\\b");

  private ErrorMessages() {}

  /** A failure in words for the user. It names no Java class, unless our own message does. */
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
    String message = requireNonNullElse(failure.getMessage(), "");
    if (failure instanceof InputException || failure instanceof RunException) {
      return message;
    }
    Throwable inner = failure.getCause();
    if (inner != null && (message.isEmpty() || message.contains(inner.getClass().getName()))) {
      return describe(inner);
    }
    if (failure instanceof IOException) {
      return message.isEmpty() ? "reading or writing failed" : message;
    }
    boolean speaksOfCode =
        message.isEmpty()
            || failure instanceof NullPointerException
            || failure instanceof IndexOutOfBoundsException
            || failure instanceof NoSuchElementException
            || CLASS_NAME.matcher(message).find();
    return speaksOfCode ? INTERNAL : message;
  }
}
