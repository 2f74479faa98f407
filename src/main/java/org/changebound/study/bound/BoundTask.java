package org.changebound.study.bound;

import org.changebound.base.Heartbeat;

/**
 * A piece of a bound, whose result is a pure function of it. It may run on another machine, so it
 * and its result are records of this package or its subpackages, or arrays of doubles.
 */
public interface BoundTask<R> {
  R run(Heartbeat heartbeat);

  /** A name for messages, such as "the joint floor". */
  String describe();
}
