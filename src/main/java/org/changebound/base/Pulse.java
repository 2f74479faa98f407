package org.changebound.base;

/** How a long computation shows that it is alive, and learns that it is no longer wanted. */
@FunctionalInterface
public interface Pulse {
  Pulse NONE = () -> {};

  /** Called many times a second. Throws to cancel the computation. */
  void beat();
}
