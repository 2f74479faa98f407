package org.changebound.study.engine;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import org.changebound.base.Daemons;
import org.changebound.study.schedule.Task;

/**
 * One machine's threads for tasks, so that no actor ever blocks. At most so many compute at once. A
 * thread cannot be killed, so one that was cancelled keeps its place until it ends or is given up.
 */
public final class KernelThreads {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(Daemons.named("kernel"));

  private static final Map<Thread, Computation> RUNNING = new ConcurrentHashMap<>();

  private final TaskRunner runner;
  private final Semaphore places;

  public KernelThreads(TaskRunner runner, int workers) {
    this.runner = runner;
    places = new Semaphore(workers, true);
  }

  /** Fails the task that a thread is computing, if any: the thread is stuck in System.exit. */
  public static void failExited(Thread thread) {
    Computation computation = RUNNING.remove(thread);
    if (computation != null) {
      computation.giveUp(computation.blame("called System.exit"));
    }
  }

  Computation start(Task task) {
    var computation = new Computation(places);
    THREADS.execute(
        () -> {
          RUNNING.put(Thread.currentThread(), computation);
          try {
            computation.run(runner, task);
          } finally {
            RUNNING.remove(Thread.currentThread());
          }
        });
    return computation;
  }
}
