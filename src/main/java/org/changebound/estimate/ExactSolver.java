package org.changebound.estimate;

import org.changebound.base.Pulse;
import org.changebound.model.Model;

/** The joint MAP and the posterior mean of a series, into arrays that the next series reuses. */
public sealed interface ExactSolver permits OneChangeSolver, ChainSolver {

  /** A solver whose tables suit the expected number of series; results do not depend on it. */
  static ExactSolver of(Model model, long expectedSeries, Pulse pulse) {
    var general = new ChainSolver(model, expectedSeries, pulse);
    return OneChangeSolver.suits(model) ? new OneChangeSolver(model, general) : general;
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

  /** The joint mode of rates and changes. Ties go to the earliest changes. */
  double[] map();

  double[] posteriorMean();
}
