package org.changebound.numeric;

/** Decides when two log posteriors count as equal, so that a tie goes to the earliest change. */
public final class Ties {
  private Ties() {}

  /** The least score that ties with the best, allowing for sums taken in another order. */
  public static double threshold(double best, double totalShape) {
    return best - 4e-15 * (Math.abs(best) + totalShape + 100);
  }
}
