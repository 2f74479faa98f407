package org.changebound.model;

/** The range of models that can be computed. */
public final class ModelLimits {
  public static final int MAX_CHANGES = 50;
  public static final double MIN_ALPHA = 0.01;
  public static final double MAX_ALPHA = 1e7;
  static final double MAX_BETA = 1e9;
  // Keeps every count that can be drawn within an int.
  static final double MAX_MEAN_RATE = 1e7;

  private ModelLimits() {}
}
