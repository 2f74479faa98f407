package org.changebound.segment.summary;

/**
 * Where the chosen fit has a change, and so where another fit must have a step to agree with it.
 *
 * @param left the rows before the segment that the change ends
 * @param right the last row of the segment that it starts
 */
record ChangeSite(int left, ChangeLocation place, int right) {
  // A step this many rows outside the change's interval is still the same step.
  private static final int MARGIN = 2;

  int first() {
    return place.low() - MARGIN;
  }

  int last() {
    return place.high() + MARGIN;
  }

  /** The first of those places that is nearer to this change than to the one before. */
  int firstOwn() {
    return left == 0 ? first() : Math.max(first(), (left + place.lastRow()) / 2 + 1);
  }

  int lastOwn(int rows) {
    return right == rows ? last() : Math.min(last(), (place.lastRow() + right - 1) / 2);
  }
}
