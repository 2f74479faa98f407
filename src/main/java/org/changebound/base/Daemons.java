package org.changebound.base;

import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the JVM alive. */
public final class Daemons {
  private Daemons() {}

  public static ThreadFactory named(String job) {
    return work -> {
      var thread = new Thread(work, "changebound-" + job);
      thread.setDaemon(true);
      return thread;
    };
  }
}
