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
    List<ChangeLocation> changes,
    List<Rate> rates,
    double[] changeProbability) {

  /** One segment's rate, with its central 95% interval. */
  public record Rate(double mean, double low, double high) {}
}
