package org.changebound.bound.certified;

/**
 * What some trials gave. A trial's value is its weight times its placement variance.
 *
 * @param capped of the values cut off at their caps, whose mean is no higher
 */
public record Tally(long trials, Moments whole, Moments capped) {
  static Tally none(int dimension) {
    return new Tally(0, Moments.none(dimension), Moments.none(dimension));
  }

  Tally plus(Tally other) {
    return new Tally(trials + other.trials, whole.plus(other.whole), capped.plus(other.capped));
  }

  /** The higher of the two limits, which share the chance delta of being too high. */
  double lowerLimit(int parameter, double delta) {
    return Math.max(
        whole.lowerLimit(parameter, trials, delta / 2),
        capped.lowerLimit(parameter, trials, delta / 2));
  }
}
