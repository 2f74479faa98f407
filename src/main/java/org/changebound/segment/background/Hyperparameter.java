package org.changebound.segment.background;

/** A hyperparameter on the log scale, chosen to maximise the evidence: a guess, and limits. */
public record Hyperparameter(double guess, double least, double most) {
  public double clamped(double value) {
    return Math.max(least, Math.min(most, value));
  }
}
