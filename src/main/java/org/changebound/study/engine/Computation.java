package org.changebound.study.engine;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.changebound.base.Heartbeat;
import org.changebound.base.RunException;
import org.changebound.study.estimator.user.EstimatorException;
import org.changebound.study.schedule.Task;
import org.changebound.study.schedule.TaskResult;
import org.jspecify.annotations.Nullable;

/**
 * One task on a kernel thread: its heartbeats, its cancellation, and its slot among the workers.
 */
final class Computation implements Heartbeat {
  record Timed(TaskResult result, Duration took) {}

  private final Semaphore places;
  private final CompletableFuture<Timed> outcome = new CompletableFuture<>();
  private final AtomicBoolean holdsPlace = new AtomicBoolean();
  private @Nullable Thread thread;
  private volatile boolean progressed;
  private volatile boolean cancelled;
  private volatile @Nullable String awaited;
  private volatile long trial;

  Computation(Semaphore places) {
    this.places = places;
  }

  void run(TaskRunner runner, Task task) {
    setThread(Thread.currentThread());
    try {
      places.acquire();
      holdsPlace.set(true);
      beat();
      long start = System.nanoTime();
      TaskResult result = runner.run(task, this);
      outcome.complete(new Timed(result, Duration.ofNanos(System.nanoTime() - start)));
    } catch (Throwable failure) {
      // Wrapped, because Akka would take an Error as fatal to the whole system.
      outcome.completeExceptionally(new TaskCrash(failure));
    } finally {
      setThread(null);
      leavePlace();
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
    if (awaited != null) {
      awaited = null;
    }
  }

  @Override
  public void asking(String name, long number) {
    progressed = true;
    trial = number;
    awaited = name;
  }

  /** Whether there was a heartbeat since the last call. Waiting for a free slot counts as one. */
  boolean takeProgress() {
    boolean seen = progressed || !holdsPlace.get();
    progressed = false;
    return seen;
  }

  /** The failure to report: that of the user's code being waited for, or else of the task. */
  RuntimeException blame(String fault) {
    String name = awaited;
    return name == null
        ? new RunException("it " + fault)
        : new EstimatorException(EstimatorException.Kind.UNUSABLE, name, trial, fault);
  }

  /** Asks it to stop, and gives it up if it has not in time. */
  void cancel(Duration patience) {
    if (!outcome.isDone()) {
      interrupt();
      CompletableFuture.delayedExecutor(patience.toMillis(), TimeUnit.MILLISECONDS)
          .execute(this::leavePlace);
    }
  }

  /** Fails it now, and lets another take its place. */
  void giveUp(RuntimeException cause) {
    outcome.completeExceptionally(new TaskCrash(cause));
    interrupt();
    leavePlace();
  }

  private synchronized void interrupt() {
    cancelled = true;
    if (thread != null) {
      thread.interrupt();
    }
  }

  private synchronized void setThread(@Nullable Thread current) {
    thread = current;
  }

  private void leavePlace() {
    if (holdsPlace.getAndSet(false)) {
      places.release();
    }
  }
}
