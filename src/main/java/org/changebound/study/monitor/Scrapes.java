package org.changebound.study.monitor;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** When Prometheus last read the metrics, so that a run can stay for it to see the end. */
final class Scrapes {
  // Prometheus's own default interval is a minute.
  private static final long LONGEST_NANOS = 65_000_000_000L;

  private long count;
  private long last;
  private long interval = LONGEST_NANOS;

  synchronized void note() {
    long now = System.nanoTime();
    interval = count++ == 0 ? interval : Math.min(LONGEST_NANOS, (now - last) * 3 / 2);
    last = now;
  }

  /** Returns after one more scrape, or at once if none is due. */
  void awaitNext(BooleanSupplier stop, Consumer<String> news) {
    long seen = count();
    if (isDue() && !stop.getAsBoolean()) {
      news.accept("Waiting for Prometheus to read the final state; Ctrl-C skips that.");
    }
    while (count() == seen && isDue() && !stop.getAsBoolean()) {
      LockSupport.parkNanos(20_000_000);
    }
  }

  private synchronized long count() {
    return count;
  }

  private synchronized boolean isDue() {
    return count > 0 && System.nanoTime() - last < interval;
  }
}
