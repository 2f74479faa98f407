package org.changebound.study.trial.scenario;

import java.util.Locale;

/** How a trial is drawn. */
public enum Sampling {
  /** From the prior. */
  PLAIN,
  /** Half from the prior, half with one change made hard to see, with weights. */
  IMPORTANCE,
  /** Mostly the series that carry the errors of the rates and of the changes, with weights. */
  TARGETED;

  public double largestWeight() {
    return switch (this) {
      case PLAIN -> 1;
      case IMPORTANCE -> 2;
      case TARGETED -> TargetedProposal.LARGEST_WEIGHT;
    };
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
