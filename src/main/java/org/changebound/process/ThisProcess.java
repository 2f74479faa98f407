package org.changebound.process;

import java.io.File;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.CompletionException;

/** What each of our main programs does as it starts, and how it tells of a failure. */
public final class ThisProcess {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int INTERRUPTED = 130;

  private ThisProcess() {}

  public static void prepare() {
    System.setProperty("java.awt.headless", "true");
    // Java calls the home of a user without a passwd entry "?", and puts its font cache there.
    if (!new File(System.getProperty("user.home")).isAbsolute()) {
      System.setProperty(
          "user.home",
          Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("java.io.tmpdir")));
    }
  }

  public static Throwable unwrapped(Throwable fault) {
    return fault instanceof CompletionException && fault.getCause() != null
        ? fault.getCause()
        : fault;
  }

  public static boolean isTraceAsked() {
    return System.getenv("CHANGEBOUND_TRACE") != null;
  }

  public static void traceIfAsked(Throwable cause, PrintWriter err) {
    if (isTraceAsked()) {
      cause.printStackTrace(err);
    }
  }
}
