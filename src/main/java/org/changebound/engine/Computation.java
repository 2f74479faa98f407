package org.changebound.engine;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.changebound.base.Pulse;
import org.changebound.work.Task;
import org.changebound.work.TaskResult;

/**
 * One task running on a kernel thread, so that no actor ever blocks.
 *
 * <p>The pool has no limit of its own. The supervisor bounds the work in flight, and a thread stuck
 * in a user's estimator must not take a place from the worker that replaces it.
 */
final class Computation implements Pulse {
  private static final ExecutorService KERNELS =
      Executors.newCachedThreadPool(
          work -> {
            var thread = new Thread(work, "changebound-kernel");
            thread.setDaemon(true);
            return thread;
          });

  record Timed(TaskResult result, Duration took) {}

  private final CompletableFuture<Timed> outcome = new CompletableFuture<>();
  private volatile boolean progressed;
  private volatile boolean cancelled;

  static Computation start(TaskRunner runner, Task task) {
    var computation = new Computation();
    KERNELS.execute(() -> computation.run(runner, task));
    return computation;
  }

  private void run(TaskRunner runner, Task task) {
    long start = System.nanoTime();
    try {
      TaskResult result = runner.run(task, this);
      outcome.complete(new Timed(result, Duration.ofNanos(System.nanoTime() - start)));
    } catch (Throwable failure) {
      // Wrapped, because Akka would take an Error as fatal to the whole system.
      outcome.completeExceptionally(new TaskCrash(failure));
    }
  }

  CompletableFuture<Timed> outcome() {
    return outcome;
  }

  @Override
  public void beat() {
    if (cancelled) {
      throw new CancellationException();
    }
    // Reading is far cheaper than writing, and this is called for every trial.
    if (!progressed) {
      progressed = true;
    }
  }

  /** Whether there was a beat since the last call. */
  boolean takeProgress() {
    boolean seen = progressed;
    progressed = false;
    return seen;
  }

  void cancel() {
    cancelled = true;
  }
}
