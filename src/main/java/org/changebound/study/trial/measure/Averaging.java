package org.changebound.study.trial.measure;

import java.util.Locale;

/** What is averaged over the trials. Both have the mean square error as their mean. */
public enum Averaging {
  /** The squared error. */
  PLAIN,
  /**
   * Its expectation given the series: the posterior variance plus (estimate - posterior mean)^2.
   */
  POSTERIOR;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
