package org.changebound.study.bound.certified;

import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.estimator.exact.ExactSolver;

/**
 * What is taken off a computed posterior variance, so that it lies under the true one. If every
 * placement's weight is right to a factor of exp(e) either way, a variance is too high by at most
 * exp(2e). If placements with the probability p are left out, it is too high by at most 1/(1-p).
 */
final class NumericalMargin {
  private static final double LEAST_VARIANCE = 1e-20;
  // Above that variance, the lanes' exp errs by under 2e-5.
  private static final double INEXACT_EXP = 1e-4;
  private static final double MOST_PER_SKIPPED_TERM = 2e-11;

  private final int length;
  private final int[] changes;
  private final double fixed;
  private final double shapes;
  private final double rounding;

  NumericalMargin(Model model) {
    length = model.length();
    changes = Parameter.changeIndices(model);
    fixed = INEXACT_EXP + MOST_PER_SKIPPED_TERM * (double) ExactSolver.termCount(model);
    shapes = model.alpha().stream().mapToDouble(alpha -> alpha + 1).sum();
    // A log weight is a sum of terms n ln n, with ln n under 32. They are rounded a few times each,
    // and their sum once for each segment.
    rounding = 2 * 32 * (model.changes() + 8) * Math.ulp(1.0) / 2;
  }

  /** Lanes keep every probability above 1e-100, and their exp is too high where it is tiny. */
  static double lowered(double variance) {
    return Math.max(variance - LEAST_VARIANCE, 0);
  }

  /** For a series with the given parameters, whose expected total stands for its counts. */
  double factor(double[] truth) {
    double total = shapes;
    double start = 0;
    for (int k = 0; k <= changes.length; k++) {
      double end = k < changes.length ? truth[changes[k]] : length;
      total += truth[k] * (end - start);
      start = end;
    }
    return Math.max(1 - fixed - rounding * total, 0);
  }
}
