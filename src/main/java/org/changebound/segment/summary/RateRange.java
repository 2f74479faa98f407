package org.changebound.segment.summary;

/** The lowest and the highest fitted rate, without cycles and outside episodes. */
public record RateRange(Extreme lowest, Extreme highest) {
  /** The rate of a row, counted from 1, with its 95% band. */
  public record Extreme(int row, double rate, double low, double high) {}
}
