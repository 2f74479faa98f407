package org.changebound.bound.covering;

import org.jspecify.annotations.Nullable;

/**
 * The paper's bound B*: the matrix of least determinant above every R(h).
 *
 * @param gap how far logDet can be above the true minimum; null unless exhaustive
 * @param vectors the number of h-vectors that the matrix is known to cover
 * @param exhaustive whether those are all of H
 */
public record Covering(
    double[][] matrix, double logDet, @Nullable Double gap, long vectors, boolean exhaustive) {}
