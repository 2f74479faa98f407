package org.changebound.bound;

/**
 * For each parameter, the largest R(h)_ii and the h that attains it.
 *
 * @param exhaustive whether all of H was tried; the floor is valid either way
 */
public record SingleFloor(double[] mse, int[][] h, boolean exhaustive) {}
