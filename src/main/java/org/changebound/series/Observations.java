package org.changebound.series;

import java.util.Arrays;

/** Counts with the time over which each was taken. A missing row has no exposure and no count. */
public record Observations(long[] counts, double[] exposure) {

  public int rows() {
    return counts.length;
  }

  public long totalCount() {
    return Arrays.stream(counts).sum();
  }

  /** Never 0: a series without counts is taken to have had one. */
  public double meanRate() {
    return (double) Math.max(totalCount(), 1) / totalExposure();
  }

  public long missingRows() {
    return Arrays.stream(exposure).filter(each -> each == 0).count();
  }

  public double totalExposure() {
    return Arrays.stream(exposure).sum();
  }

  public Observations reversed() {
    long[] backCounts = new long[rows()];
    double[] backExposure = new double[rows()];
    Arrays.setAll(backCounts, i -> counts[rows() - 1 - i]);
    Arrays.setAll(backExposure, i -> exposure[rows() - 1 - i]);
    return new Observations(backCounts, backExposure);
  }
}
