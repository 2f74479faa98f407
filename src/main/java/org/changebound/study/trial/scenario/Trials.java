package org.changebound.study.trial.scenario;

/** Stands on one trial of a {@link TrialRange} at a time. */
public interface Trials extends Trial, AutoCloseable {
  /**
   * Moves on to a later trial, whose series depends on the scenario, the seed and its number alone.
   */
  void draw(long trial);

  @Override
  default void close() {}
}
