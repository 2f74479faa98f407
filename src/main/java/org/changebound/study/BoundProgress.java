package org.changebound.study;

import org.changebound.bound.Peaks;
import org.changebound.bound.Portrait;
import org.changebound.bound.WorkingSet;
import org.jspecify.annotations.Nullable;

/** One point's bounds, with what it takes to go on with the rest after an interruption. */
public record BoundProgress(
    Bounds bounds,
    @Nullable Peaks peaks,
    @Nullable WorkingSet workingSet,
    @Nullable Portrait portrait,
    boolean done) {

  static BoundProgress none(boolean done) {
    return new BoundProgress(Bounds.NONE, null, null, null, done);
  }
}
