package org.changebound.study.bound.shift;

import java.util.function.Consumer;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/** H, the set of h-vectors, numbered in lexicographic order and never held in memory. */
public record ShiftSpace(Model model, int side) {
  /** Larger sets are searched instead of swept. */
  public static final long MAX_SWEPT = 10_000_000;

  public static ShiftSpace of(Model model) {
    return new ShiftSpace(model, Shifts.ofH(model).length);
  }

  public static ShiftSpace of(BoundTables tables) {
    return new ShiftSpace(tables.model(), tables.shifts().length);
  }

  /** The number of vectors, or more than {@link #MAX_SWEPT} if that is so. */
  public long size() {
    long size = 1;
    for (int k = 0; k < model.changes() && size <= MAX_SWEPT; k++) {
      size *= side;
    }
    return size;
  }

  public boolean swept() {
    return size() <= MAX_SWEPT;
  }

  /** Whether a sweep meets every vector of {1..tau-1}^K. */
  public boolean exhaustive() {
    return swept() && side == model.tau() - 1;
  }

  /** Visits vectors [from, to), as positions in an array that the next visit reuses. */
  public void sweep(long from, long to, Heartbeat heartbeat, Consumer<int[]> visitor) {
    int[] positions = new int[model.changes()];
    long rest = from;
    for (int k = positions.length - 1; k >= 0; k--) {
      positions[k] = (int) (rest % side);
      rest /= side;
    }
    for (long index = from; index < to; index++) {
      heartbeat.beat();
      visitor.accept(positions);
      for (int k = positions.length - 1; k >= 0 && ++positions[k] == side; k--) {
        positions[k] = 0;
      }
    }
  }
}
