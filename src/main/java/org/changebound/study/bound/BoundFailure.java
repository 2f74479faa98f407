package org.changebound.study.bound;

/**
 * Why a piece of a bound was given up, and with it every bound that needs that piece.
 *
 * @param task such as "the joint floor"
 */
public record BoundFailure(String task, String cause, int attempts) {}
