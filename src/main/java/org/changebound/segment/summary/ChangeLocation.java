package org.changebound.segment.summary;

import org.changebound.segment.search.PlacePosterior;

/**
 * Where one change is, by the last row before it. Rows count from 1.
 *
 * @param probability that it is exactly here, if it is real
 * @param low the start of its central 95% interval
 */
public record ChangeLocation(int lastRow, double probability, double meanRow, int low, int high) {
  static final double TAIL = 0.025;

  static ChangeLocation at(int lastRow, PlacePosterior places) {
    return new ChangeLocation(
        lastRow,
        places.probabilityAt(lastRow),
        lastRow + places.mean(place -> place - lastRow),
        Math.min(lastRow, places.quantile(TAIL)),
        Math.max(lastRow, places.quantile(1 - TAIL)));
  }
}
