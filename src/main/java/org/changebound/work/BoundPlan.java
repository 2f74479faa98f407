package org.changebound.work;

import org.changebound.model.Model;

/**
 * The terms of one point's bounds, as {@link org.changebound.bound.BoundContext.Environment}
 * explains them.
 */
public record BoundPlan(Model model, long blockSize, double budget) {}
