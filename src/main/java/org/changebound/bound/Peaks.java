package org.changebound.bound;

import java.util.Arrays;
import org.changebound.base.Pulse;
import org.changebound.model.Model;
import org.changebound.numeric.Matrices;

/**
 * For each parameter, the largest R(h)_ii seen so far and the vector that gave it.
 *
 * @param gain the scaled diagonal entry of R - R0
 */
public record Peaks(double[] gain, int[][] positions) {
  // Shifts further from a parameter than this move its bound by next to nothing.
  private static final int SEARCH_RADIUS = 4;

  private static Peaks none(Model model) {
    double[] gain = new double[model.dimension()];
    Arrays.fill(gain, -1);
    return new Peaks(gain, new int[model.dimension()][]);
  }

  /** Looks at every vector of a block of H. */
  public static Peaks sweep(BoundTables tables, long from, long to, Pulse pulse) {
    Peaks peaks = none(tables.model());
    var bound = new ShiftedBound(tables);
    double[][] axes = Matrices.identity(tables.model().dimension());
    ShiftSpace.of(tables)
        .sweep(
            from,
            to,
            pulse,
            positions -> {
              bound.at(positions);
              for (int i = 0; i < axes.length; i++) {
                peaks.offer(i, bound.gain(axes[i]), positions);
              }
            });
    return peaks;
  }

  /** Climbs from a few vectors, for an H too large to sweep. Any vector gives a valid floor. */
  public static Peaks search(BoundTables tables, Pulse pulse) {
    int changes = tables.model().changes();
    Peaks peaks = none(tables.model());
    var bound = new ShiftedBound(tables);
    var space = ShiftSpace.of(tables);
    double[][] axes = Matrices.identity(tables.model().dimension());
    for (int i = 0; i < axes.length; i++) {
      int centre = i <= changes ? i : i - changes - 1;
      for (int eighths : new int[] {0, 1, 3, 6}) {
        int[] positions = new int[changes];
        Arrays.fill(positions, space.side() * eighths / 8);
        do {
          pulse.beat();
        } while (space.climb(
            bound, axes[i], positions, centre - SEARCH_RADIUS, centre + SEARCH_RADIUS + 1));
        peaks.offer(i, bound.at(positions).gain(axes[i]), positions);
      }
    }
    return peaks;
  }

  /** The better of each pair of peaks; the order of merging does not matter. */
  public Peaks merge(Peaks other) {
    var merged = new Peaks(gain.clone(), positions.clone());
    for (int i = 0; i < gain.length; i++) {
      merged.offer(i, other.gain[i], other.positions[i]);
    }
    return merged;
  }

  private void offer(int parameter, double value, int[] at) {
    if (value > gain[parameter]
        || (value == gain[parameter] && Arrays.compare(at, positions[parameter]) < 0)) {
      gain[parameter] = value;
      positions[parameter] = at.clone();
    }
  }

  public SingleFloor floor(BoundTables tables) {
    double[] mse = new double[gain.length];
    Arrays.setAll(
        mse, i -> tables.unscale(gain[i] + (i <= tables.model().changes() ? 1 : 0), i, i));
    int[][] h = Arrays.stream(positions).map(tables::shiftsAt).toArray(int[][]::new);
    return new SingleFloor(mse, h, ShiftSpace.of(tables).exhaustive());
  }
}
