package org.changebound.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into exit code 130, after a run has had the time to store its work. */
final class Interrupts {
  private static final long GRACE_SECONDS = 30;
  private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();
  private static volatile boolean requested;
  private static volatile boolean deferred;

  private Interrupts() {}

  static void install() {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(Interrupts::onShutdown, "changebound-interrupt"));
  }

  /** From now on a signal waits for {@link #exit}, and the caller polls {@link #requested}. */
  static void defer() {
    deferred = true;
  }

  static boolean requested() {
    return requested;
  }

  static void exit(int code) {
    EXIT_CODE.complete(code);
    System.exit(code);
  }

  private static void onShutdown() {
    if (!EXIT_CODE.isDone()) {
      requested = true;
      int code =
          EXIT_CODE
              .completeOnTimeout(Main.INTERRUPTED, deferred ? GRACE_SECONDS : 0, TimeUnit.SECONDS)
              .join();
      Runtime.getRuntime().halt(code);
    }
  }
}
