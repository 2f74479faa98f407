package org.changebound.segment.summary;

/**
 * One rate over another, with its 95% interval. It is infinite, or NaN, where the other is 0 or was
 * never seen.
 */
public record RateRatio(double value, double low, double high) {}
