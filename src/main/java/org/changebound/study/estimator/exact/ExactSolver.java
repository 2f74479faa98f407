package org.changebound.study.estimator.exact;

import org.changebound.base.Heartbeat;
import org.changebound.model.Model;

/** Solves one series at a time. {@link LaneSolver} is faster for many series of a small model. */
public sealed interface ExactSolver extends Posterior permits OneChangeSolver, ChainSolver {

  /** A solver whose tables suit the expected number of series; results do not depend on it. */
  static ExactSolver of(Model model, long expectedSeries, Heartbeat heartbeat) {
    var segments = new SegmentTables(model, expectedSeries);
    var general = new ChainSolver(model, segments, heartbeat);
    return OneChangeSolver.suits(model) ? new OneChangeSolver(model, segments, general) : general;
  }

  /** The number of segments that the recursion weighs for one series. */
  static long termCount(Model model) {
    long count = model.changes() * (model.tau() - 1L) + 1;
    for (int segment = 0; segment < model.changes(); segment++) {
      count += (segment * (model.tau() - 1L) + 1) * model.tau();
    }
    return count;
  }

  void solve(int[] counts);
}
