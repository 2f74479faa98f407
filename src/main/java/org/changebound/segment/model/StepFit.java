package org.changebound.segment.model;

import java.util.Arrays;

/**
 * Steps on a background, with everything but their places integrated out: all that the search for
 * such steps knows of the model. A place p lies between cells p - 1 and p, and a cell is one row or
 * a run of them.
 */
public interface StepFit<F extends StepFit<F>> {
  int cells();

  /** The number of rows before a place. */
  int rowsBefore(int place);

  /** The last place with at most so many rows before it. */
  int placeAt(int rows);

  ChangePrior prior();

  /** The places of the steps, in order. */
  int[] steps();

  /** The logarithm of its evidence times its prior, up to a constant of the series. */
  double logWeight();

  /** The fit of other steps, on the same constants. */
  F with(int[] steps);

  /** The same steps, with the constants tuned to them. It is never worse. */
  F retuned();

  /** What the counts say of a further jump at every place. It takes one pass over the cells. */
  Jumps jumps();

  default int[] lastRows() {
    return Arrays.stream(steps()).map(this::rowsBefore).toArray();
  }

  /** Edge 0 is the series' start, edges 1 to k are its steps, and edge k + 1 is its end. */
  default int edge(int i) {
    return i == 0 ? 0 : i > steps().length ? cells() : steps()[i - 1];
  }
}
