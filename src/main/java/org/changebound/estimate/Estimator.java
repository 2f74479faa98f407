package org.changebound.estimate;

import org.changebound.model.Model;

/**
 * Your own estimator, to be measured against the floors.
 *
 * <p>Give the class a public constructor without arguments, and list its full name under {@code
 * estimators} in a study. An instance is used by one thread at a time. Results repeat if the
 * estimate depends on the arguments alone.
 */
@FunctionalInterface
public interface Estimator {
  /**
   * Estimates the parameters of one series.
   *
   * @param counts the series: a copy that you may change
   * @param model the prior that it was drawn from
   * @return 2K + 1 finite values, in the order of {@link Model#parameters()}
   */
  double[] estimate(int[] counts, Model model);
}
