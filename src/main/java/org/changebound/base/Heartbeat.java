package org.changebound.base;

/** How a long computation shows that it is alive, and learns that it is no longer wanted. */
@FunctionalInterface
public interface Heartbeat {
  Heartbeat NONE = () -> {};

  /** Called many times a second. Throws to cancel the computation. */
  void beat();

  /**
   * Until the next beat, the computation waits for a user's code, such as "the estimator mine",
   * which may never return.
   */
  default void asking(String subject, long trial) {}
}
