package org.changebound.process;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.changebound.base.Daemons;

/**
 * Writes on a thread of its own, so that a terminal stopped by Ctrl-S, or a full pipe, holds up
 * neither checkpoints nor actors. Past a backlog, the oldest text is dropped.
 */
public final class BackgroundWriter extends Writer {
  private static final int MOST_WAITING = 512;

  private final PrintWriter target;
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING),
          Daemons.named("terminal"),
          new ThreadPoolExecutor.DiscardOldestPolicy());

  public BackgroundWriter(PrintWriter target) {
    this.target = target;
  }

  @Override
  public void write(char[] characters, int offset, int length) {
    String text = new String(characters, offset, length);
    thread.execute(() -> target.append(text).flush());
  }

  @Override
  public void flush() {}

  /** Waits until all has been written. */
  @Override
  public void close() {
    thread.shutdown();
    try {
      thread.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
