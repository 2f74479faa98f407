package org.changebound.study.bound.shift;

import java.util.Arrays;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.numeric.Matrices;

/**
 * For each parameter, the largest R(h)_ii seen so far and the vector that gave it.
 *
 * @param gain the scaled diagonal entry of R - R0
 */
public record BestShifts(double[] gain, int[][] positions) {
  // Shifts further from a parameter than this move its bound by next to nothing.
  private static final int SEARCH_RADIUS = 4;

  private static BestShifts none(Model model) {
    double[] gain = new double[model.dimension()];
    Arrays.fill(gain, -1);
    return new BestShifts(gain, new int[model.dimension()][]);
  }

  /** Looks at every vector of a block of H. */
  public static BestShifts sweep(BoundTables tables, long from, long to, Heartbeat heartbeat) {
    BestShifts best = none(tables.model());
    var bound = new ShiftedBound(tables);
    double[][] axes = Matrices.identity(tables.model().dimension());
    ShiftSpace.of(tables)
        .sweep(
            from,
            to,
            heartbeat,
            positions -> {
              bound.at(positions);
              for (int i = 0; i < axes.length; i++) {
                best.offer(i, bound.gain(axes[i]), positions);
              }
            });
    return best;
  }

  /** Climbs from a few vectors, for an H too large to sweep. Any vector gives a valid floor. */
  public static BestShifts search(BoundTables tables, Heartbeat heartbeat) {
    int changes = tables.model().changes();
    BestShifts best = none(tables.model());
    var bound = new ShiftedBound(tables);
    var space = ShiftSpace.of(tables);
    var climber = new CoordinateAscent(tables);
    double[][] axes = Matrices.identity(tables.model().dimension());
    for (Parameter parameter : Parameter.all(tables.model())) {
      int i = parameter.index();
      int centre = parameter.ordinal();
      for (int eighths : new int[] {0, 1, 3, 6}) {
        int[] positions = new int[changes];
        Arrays.fill(positions, space.side() * eighths / 8);
        do {
          heartbeat.beat();
        } while (climber.climb(
            axes[i], positions, centre - SEARCH_RADIUS, centre + SEARCH_RADIUS + 1));
        best.offer(i, bound.at(positions).gain(axes[i]), positions);
      }
    }
    return best;
  }

  /** The better of each pair of vectors; the order of merging does not matter. */
  public BestShifts merge(BestShifts other) {
    var merged = new BestShifts(gain.clone(), positions.clone());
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

  /** Each parameter's largest R(h)_ii, in natural units. */
  public double[] mse(BoundTables tables) {
    return Parameter.all(tables.model()).stream()
        .mapToDouble(each -> tables.mse(each, gain[each.index()]))
        .toArray();
  }
}
