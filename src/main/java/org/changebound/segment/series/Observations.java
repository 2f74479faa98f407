package org.changebound.segment.series;

import java.util.Arrays;
import java.util.BitSet;

/** Counts with the time over which each was taken. A missing row has no exposure and no count. */
public record Observations(long[] counts, double[] exposure) {

  public int rows() {
    return counts.length;
  }

  public long totalCount() {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }

  /** Never 0: a series without counts is taken to have had one. */
  public double meanRate() {
    return (double) Math.max(totalCount(), 1) / totalExposure();
  }

  public long missingRows() {
    long missing = 0;
    for (double each : exposure) {
      missing += each == 0 ? 1 : 0;
    }
    return missing;
  }

  public double totalExposure() {
    return Arrays.stream(exposure).sum();
  }

  /** The same counts, with known factors on their rate as part of their exposure. */
  public Observations times(double[] factors) {
    double[] product = new double[rows()];
    Arrays.setAll(product, row -> exposure[row] * factors[row]);
    return new Observations(counts, product);
  }

  /** The same, with some rows missing. */
  public Observations without(BitSet rows) {
    if (rows.isEmpty()) {
      return this;
    }
    var rest = new Observations(counts.clone(), exposure.clone());
    rows.stream().forEach(row -> rest.counts[row] = 0);
    rows.stream().forEach(row -> rest.exposure[row] = 0);
    return rest;
  }

  public Observations reversed() {
    long[] backCounts = new long[rows()];
    double[] backExposure = new double[rows()];
    Arrays.setAll(backCounts, i -> counts[rows() - 1 - i]);
    Arrays.setAll(backExposure, i -> exposure[rows() - 1 - i]);
    return new Observations(backCounts, backExposure);
  }
}
