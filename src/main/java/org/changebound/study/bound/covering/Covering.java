package org.changebound.study.bound.covering;

import org.jspecify.annotations.Nullable;

/**
 * The paper's bound B*: the matrix of least determinant above every R(h).
 *
 * @param gap how far logDet can be above the true minimum; null unless exhaustive
 * @param vectors the number of h-vectors that the matrix is known to cover
 * @param exhaustive whether those are all of H
 */
public record Covering(
    double[][] matrix, double logDet, @Nullable Double gap, long vectors, boolean exhaustive) {
  /** The gap at which the rounds end, unless rounding or their number ends them first. */
  public static final double AIMED_GAP = 1e-7;

  public boolean missesItsAim() {
    return gap != null && gap > AIMED_GAP;
  }
}
