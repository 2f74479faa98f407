package org.changebound.study.bound.covering;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.changebound.study.bound.shift.BoundTables;
import org.changebound.study.bound.shift.ShiftedBound;

/** One R(h), for drawing inside B*. */
public record ShiftEllipse(int[] h, double[][] matrix) {
  private static final int ACTIVE = 6;
  private static final int SPREAD = 6;

  /** The R(h) that constrain B* most, and a spread of others. */
  public static List<ShiftEllipse> inside(BoundTables tables, CandidateEllipsoid covering) {
    var bound = new ShiftedBound(tables);
    Stream<int[]> active = covering.membersByWeight().limit(ACTIVE);
    Stream<int[]> spread =
        IntStream.range(0, SPREAD)
            .map(i -> tables.shifts().length * i / SPREAD)
            .mapToObj(at -> IntStream.generate(() -> at).limit(tables.model().changes()).toArray());
    return Arrays.stream(WorkingSet.distinct(Stream.concat(active, spread)))
        .map(at -> new ShiftEllipse(tables.shiftsAt(at), tables.unscale(bound.at(at).matrix())))
        .toList();
  }
}
