package org.changebound.study.bound.shift;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.model.Parameter;

/**
 * R(h)_ii of one parameter against the shift of its nearest change, for drawing.
 *
 * @param change that change's number, from 1 as it is shown
 */
public record ShiftProfile(int change, int[] h, double[] mse) {
  private static final int EVEN_SAMPLES = 32;

  /** Each parameter's profile, through the vector that is best for it. */
  public static List<ShiftProfile> through(BoundTables tables, int[][] best) {
    return Parameter.all(tables.model()).stream()
        .map(each -> of(tables, each, best[each.index()]))
        .toList();
  }

  private static ShiftProfile of(BoundTables tables, Parameter parameter, int[] best) {
    int change = Math.min(parameter.ordinal(), tables.model().changes() - 1);
    int count = tables.shifts().length;
    int[] samples =
        Stream.of(
                Arrays.stream(Shifts.geometric(count + 1, 3)).map(h -> h - 1),
                IntStream.rangeClosed(0, EVEN_SAMPLES).map(i -> (count - 1) * i / EVEN_SAMPLES),
                IntStream.of(best[change]))
            .flatMapToInt(part -> part)
            .distinct()
            .sorted()
            .toArray();
    double[] axis = new double[tables.model().dimension()];
    axis[parameter.index()] = 1;
    var bound = new ShiftedBound(tables);
    int[] positions = best.clone();
    double[] mse = new double[samples.length];
    for (int i = 0; i < samples.length; i++) {
      positions[change] = samples[i];
      mse[i] = tables.mse(parameter, bound.at(positions).gain(axis));
    }
    return new ShiftProfile(change + 1, tables.shiftsAt(samples), mse);
  }
}
