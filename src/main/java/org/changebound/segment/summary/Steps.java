package org.changebound.segment.summary;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.search.PlacePosterior;

/**
 * The changes that a search found, on flat segments or on a background, as a summary sees them.
 * Change k, from 0, lies between segments k and k + 1.
 */
interface Steps {
  /** The rows before each segment, and then all rows. */
  int[] edges();

  SegmentRates rates();

  /** The probability that each change is real, if the chosen background is the true one. */
  double[] probabilitiesReal();

  /** Where change k lies between its neighbours. */
  PlacePosterior places(int k);

  /** Where one more change would lie in segment k; empty if it has no room. */
  Optional<PlacePosterior> furtherPlaces(int k);

  /** The prior odds of one more change after a given row. */
  double logHazardOfMore();

  /** Exact sums over all segmentations, where they can be had. */
  Optional<RowPosterior> exactRows();

  /** The variance that the place of the change at one end adds to the rate of a segment. */
  double placeVariance(int fixedEnd, int movingEnd, PlacePosterior places);

  /** The logarithm of a later segment's level over an earlier one's. */
  Jumps.Estimate logRatio(int earlier, int later);

  /** The mean rate of the segments first to last, over that of the one before and the one after. */
  RateRatio within(int first, int last);

  /** The size of change k, whose two segments have been summarised. */
  RateRatio across(int k, FittedChanges.Segment before, FittedChanges.Segment after);

  FittedRate course(List<FittedChanges.Segment> segments);

  /** Over some rows, counted from 0, with the course's band. Empty if the background is flat. */
  Optional<RateRange> range(IntStream counted, FittedRate course);

  default int changes() {
    return edges().length - 2;
  }
}
