package org.changebound.study.trial.measure;

/**
 * A mean over trials as it is reported, with its standard error and its 95% interval. Those are NaN
 * where the trials are too few to give them.
 *
 * @param trials those that it rests on
 */
public record Measurement(
    double value, double standardError, double low, double high, long trials) {}
