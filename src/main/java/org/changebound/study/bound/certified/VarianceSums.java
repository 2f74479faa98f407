package org.changebound.study.bound.certified;

/**
 * What some trials gave. A trial's value is its weight times its placement variance.
 *
 * @param capped of the values cut off at their caps, whose mean is no higher
 */
public record VarianceSums(long trials, Moments whole, Moments capped) {
  static VarianceSums none(int dimension) {
    return new VarianceSums(0, Moments.none(dimension), Moments.none(dimension));
  }

  VarianceSums plus(VarianceSums other) {
    return new VarianceSums(
        trials + other.trials, whole.plus(other.whole), capped.plus(other.capped));
  }

  /** The higher of the two limits, which share the chance delta of being too high. */
  double lowerLimit(int parameter, double delta) {
    return Math.max(
        whole.lowerLimit(parameter, trials, delta / 2),
        capped.lowerLimit(parameter, trials, delta / 2));
  }
}
