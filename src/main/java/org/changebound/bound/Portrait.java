package org.changebound.bound;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A small sample of the R(h) of one model, for drawing.
 *
 * @param profiles for each parameter, R(h)_ii along the nearest change's shift, through its peak
 * @param ellipses the R(h) that hold B* out most, and a spread of others
 */
public record Portrait(List<Profile> profiles, List<Ellipse> ellipses) {
  private static final int ACTIVE_ELLIPSES = 6;
  private static final int EVEN_SAMPLES = 32;
  private static final int SPREAD_ELLIPSES = 6;

  /** The mean square error against the shift of one change, counted from 1. */
  public record Profile(int change, int[] h, double[] mse) {}

  public record Ellipse(int[] h, double[][] matrix) {}

  public static Portrait of(BoundTables tables, Peaks peaks, @Nullable Candidate covering) {
    var bound = new ShiftedBound(tables);
    List<Profile> profiles =
        IntStream.range(0, tables.model().dimension())
            .mapToObj(parameter -> profile(tables, bound, parameter, peaks.positions()[parameter]))
            .toList();
    if (covering == null) {
      return new Portrait(profiles, List.of());
    }
    Stream<int[]> active =
        covering.byWeight().stream()
            .limit(ACTIVE_ELLIPSES)
            .map(member -> covering.workingSet().positions()[member]);
    Stream<int[]> spread =
        IntStream.range(0, SPREAD_ELLIPSES)
            .map(i -> tables.shifts().length * i / SPREAD_ELLIPSES)
            .mapToObj(at -> IntStream.generate(() -> at).limit(tables.model().changes()).toArray());
    List<Ellipse> ellipses =
        Arrays.stream(WorkingSet.of(Stream.concat(active, spread), 0).positions())
            .map(at -> new Ellipse(tables.shiftsAt(at), tables.unscale(bound.at(at).matrix())))
            .toList();
    return new Portrait(profiles, ellipses);
  }

  private static Profile profile(
      BoundTables tables, ShiftedBound bound, int parameter, int[] peak) {
    int changes = tables.model().changes();
    int change = parameter <= changes ? Math.min(parameter, changes - 1) : parameter - changes - 1;
    int count = tables.shifts().length;
    int[] samples =
        Stream.of(
                Arrays.stream(Shifts.geometric(count + 1, 3)).map(h -> h - 1),
                IntStream.rangeClosed(0, EVEN_SAMPLES).map(i -> (count - 1) * i / EVEN_SAMPLES),
                IntStream.of(peak[change]))
            .flatMapToInt(part -> part)
            .distinct()
            .sorted()
            .toArray();
    double[] axis = new double[tables.model().dimension()];
    axis[parameter] = 1;
    int[] positions = peak.clone();
    double[] mse = new double[samples.length];
    for (int i = 0; i < samples.length; i++) {
      positions[change] = samples[i];
      double entry = bound.at(positions).gain(axis) + (parameter <= changes ? 1 : 0);
      mse[i] = tables.unscale(entry, parameter, parameter);
    }
    return new Profile(change + 1, tables.shiftsAt(samples), mse);
  }
}
