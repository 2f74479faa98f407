package org.changebound.process;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.changebound.study.engine.KernelThreads;

/**
 * Turns Ctrl-C and SIGTERM into exit code 130, after a run has had the time to store its work.
 *
 * <p>An estimator's System.exit starts the same shutdown. Java cannot cancel that, but waits for
 * this hook, and blocks each later call. So the hook fails the callers' tasks, and the run goes on.
 */
public final class Interrupts {
  private static final Duration GRACE = Duration.ofSeconds(30);
  // Once all is stored, only a stopped terminal can hold the process up.
  private static final Duration LAST_WORDS = Duration.ofMillis(700);
  private static final long POLL_NANOS = 20_000_000;

  private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();
  private static volatile boolean requested;
  private static volatile Duration grace = Duration.ZERO;

  private Interrupts() {}

  public static void install() {
    Thread main = Thread.currentThread();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> onShutdown(main), "changebound-interrupt"));
  }

  /** From now on a signal waits for {@link #exit}, and the caller polls {@link #requested}. */
  public static void defer() {
    grace = GRACE;
  }

  /** Nothing is left to store, so a signal need not wait long. */
  public static void allStored() {
    grace = LAST_WORDS;
  }

  public static boolean requested() {
    return requested;
  }

  public static void exit(int code) {
    EXIT_CODE.complete(code);
    System.exit(code);
  }

  private static void onShutdown(Thread main) {
    if (EXIT_CODE.isDone()) {
      return;
    }
    while (!requested && !EXIT_CODE.isDone()) {
      for (var thread : Thread.getAllStackTraces().entrySet()) {
        if (Stream.of(thread.getValue())
            .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown"))) {
          onExiting(thread.getKey(), main);
        }
      }
      LockSupport.parkNanos(requested ? 0 : 5 * POLL_NANOS);
    }
    Duration allowed = grace;
    for (long since = System.nanoTime();
        !EXIT_CODE.isDone() && System.nanoTime() - since < allowed.toNanos(); ) {
      LockSupport.parkNanos(POLL_NANOS);
      since = grace.equals(allowed) ? since : System.nanoTime();
      allowed = grace;
    }
    Runtime.getRuntime().halt(EXIT_CODE.getNow(ThisProcess.INTERRUPTED));
  }

  private static void onExiting(Thread thread, Thread main) {
    if (thread.getName().matches("SIG\\w+ handler|DestroyJavaVM")) {
      requested = true;
    } else if (!thread.equals(main)) {
      KernelThreads.failExited(thread);
    } else if (EXIT_CODE.complete(ThisProcess.BAD_INPUT)) {
      System.err.println(
          "error: an estimator called System.exit as it was being made. It must return, or throw an exception.");
    }
  }
}
