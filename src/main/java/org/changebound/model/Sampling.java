package org.changebound.model;

import java.util.Locale;

/** How the rates of a trial are drawn. */
public enum Sampling {
  /** From the prior. */
  PLAIN,
  /** Half from the prior, half with two neighbouring rates pulled together, with weights. */
  IMPORTANCE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
