package org.changebound.segment.summary;

import java.util.List;
import java.util.SortedMap;

/**
 * The posterior of a series. Changes and rates are given the most probable number of changes.
 *
 * @param numberOfChanges the probability of each number that was tried
 * @param changeProbability for each row, counted from 0, the probability of a change right after it
 */
public record Segmentation(
    SortedMap<Integer, Double> numberOfChanges,
    List<Change> changes,
    List<Rate> rates,
    double[] changeProbability) {

  /**
   * One change. Rows are counted from 1, and name the last row before the change.
   *
   * @param lastRow its place in the most probable segmentation
   * @param probability that it is exactly there
   * @param low the start of its central 95% interval
   */
  public record Change(int lastRow, double probability, double meanRow, int low, int high) {}

  /** One segment's rate, with its central 95% interval. */
  public record Rate(double mean, double low, double high) {}
}
