package org.changebound.study.monitor;

import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleConsumer;

/**
 * Shows that a long file is being read. A timer draws it, since much of the work reports nothing.
 * Nothing shows before the first report, while a user may still be typing the counts.
 */
public final class ReadingProgress implements DoubleConsumer, AutoCloseable {
  private static final long REDRAW_MILLIS = 250;

  private final TerminalProgress terminal;
  private final Timer timer = new Timer("reading progress", true);
  private double share = Double.NaN;
  private boolean closed;

  public ReadingProgress(TerminalProgress terminal) {
    this.terminal = terminal;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        REDRAW_MILLIS,
        REDRAW_MILLIS);
  }

  /** A file may be passed over twice, but the bar never goes back. */
  @Override
  public synchronized void accept(double done) {
    share = share > done ? share : Math.min(done, 1);
  }

  synchronized void draw() {
    if (!closed && share >= 0) {
      terminal.showLong(share, "reading");
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    terminal.close();
  }
}
