package org.changebound.study.schedule;

/**
 * One point's trials, or one point's bounds: what has an aggregator, and is restarted as a whole.
 */
public record Job(int point, Kind kind) {
  public enum Kind {
    TRIALS,
    BOUNDS
  }
}
