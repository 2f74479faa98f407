package org.changebound.segment.background;

/** A constant that is tuned by the evidence, as a logarithm: its first guess, and its limits. */
public record Hyperparameter(double guess, double least, double most) {
  public double clamped(double value) {
    return Math.max(least, Math.min(most, value));
  }
}
