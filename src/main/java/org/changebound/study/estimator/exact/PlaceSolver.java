package org.changebound.study.estimator.exact;

import java.util.List;
import java.util.stream.IntStream;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/**
 * Gives the exact posterior law of each change of a series. That of change k, counted from 1,
 * starts at the place k.
 */
@FunctionalInterface
public interface PlaceSolver {

  List<PlaceLaw> laws(int[] counts);

  /** With the rates integrated out under a model's prior. */
  static PlaceSolver of(Model model, long expectedSeries, Heartbeat heartbeat) {
    var solver = new ChainSolver(model, new SegmentTables(model, expectedSeries), heartbeat);
    return counts -> {
      solver.solve(counts);
      return IntStream.rangeClosed(1, model.changes()).mapToObj(solver::lawOfStart).toList();
    };
  }
}
