package org.changebound.study.schedule;

import org.changebound.model.Model;

/**
 * The terms of one point's bounds, as {@link org.changebound.study.bound.BoundContext.Environment}
 * explains them.
 */
public record BoundPlan(Model model, long blockSize, double budget) {}
