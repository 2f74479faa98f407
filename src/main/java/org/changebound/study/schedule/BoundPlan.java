package org.changebound.study.schedule;

import org.changebound.model.Model;

/** What one point's bounds are computed for; see {@code BoundContext.Environment}. */
public record BoundPlan(Model model, long blockSize, double budget) {}
