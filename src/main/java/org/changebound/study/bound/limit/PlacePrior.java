package org.changebound.study.bound.limit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The places of a change that a recursion weighs, with their prior probabilities.
 *
 * <p>In a long window, one place stands for each run of neighbours. That is to tell the estimator
 * which place of each run is open, and can only lower its error. Runs are short near the window's
 * ends, where a segment can be short enough to miss.
 */
record PlacePrior(int[] at, double[] probability) {
  private static final int RUNS_PER_DOUBLING = 3;

  /** All places if they are at most so many, and otherwise about that many. */
  static PlacePrior of(Window window, int most) {
    int count = window.places();
    int longest = count <= most ? 1 : ((count + most - 1) / most) | 1;
    List<Integer> half = new ArrayList<>();
    int covered = 0;
    // Odd lengths give each run a middle place.
    for (int run = 1;
        2 * (covered + run) <= count;
        run = Math.min(longest, (covered / RUNS_PER_DOUBLING) | 1)) {
      half.add(run);
      covered += run;
    }
    List<Integer> runs = new ArrayList<>(half);
    int rest = count - 2 * covered;
    IntStream.of(rest / 2, rest - rest / 2).filter(run -> run > 0).forEach(runs::add);
    Collections.reverse(half);
    runs.addAll(half);
    int[] at = new int[runs.size()];
    for (int i = 0, start = window.first(); i < at.length; start += runs.get(i++)) {
      at[i] = start + runs.get(i) / 2;
    }
    return new PlacePrior(at, runs.stream().mapToDouble(run -> (double) run / count).toArray());
  }

  /** The samples between a place and the one before it, or the window's start. */
  int gapBefore(int place) {
    return at[place] - (place == 0 ? 0 : at[place - 1]);
  }
}
