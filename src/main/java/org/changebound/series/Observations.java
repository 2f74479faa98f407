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
