package org.changebound.study.trial.scenario;

import java.util.Locale;

/** How a trial is drawn. */
public enum Sampling {
  /** From the prior. */
  PLAIN,
  /** Half from the prior, half with one change made hard to see, with weights. */
  IMPORTANCE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
