package org.changebound.study.schedule;

import org.changebound.study.trial.Pace;
import org.jspecify.annotations.Nullable;

/**
 * One point's trials of one pace, or one point's bounds: what has an aggregator, and is restarted
 * as a whole.
 *
 * @param pace null for the bounds
 */
public record Job(int point, @Nullable Pace pace) {
  public static Job ofBounds(int point) {
    return new Job(point, null);
  }
}
