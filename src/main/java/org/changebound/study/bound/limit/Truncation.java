package org.changebound.study.bound.limit;

import java.util.List;

/**
 * How much of the sum over series is taken. Less is cheaper, and gives a lower floor.
 *
 * @param corridor its half-width, in standard deviations of the running count
 * @param places the most that are weighed in a window, about
 * @param windowRatio between the sizes of the windows that are computed; others are interpolated
 * @param refinement divides the spacing of the totals and of the running counts; 1 but in tests
 */
public record Truncation(double corridor, int places, double windowRatio, double refinement) {
  /** From the best to the cheapest. */
  public static final List<Truncation> LADDER =
      List.of(
          new Truncation(6.5, 400, 1.2, 1),
          new Truncation(6, 200, 1.35, 1),
          new Truncation(5.5, 100, 1.6, 1),
          new Truncation(5, 50, 1.8, 1),
          new Truncation(4.5, 24, 2.2, 1),
          new Truncation(4, 10, 3, 1));

  // One step may be followed less far than the running count. Either cut only lowers the floor.
  private static final double STEP_SHORTFALL = 1.5;
  private static final double LEAST_STEP_REACH = 4.5;
  // The corridor has two sides, and its cells are about 2/3 of a standard deviation apart.
  private static final double CELLS_PER_DEVIATION = 3;

  /** The half-width for one window: up to one more, as the two priors move apart. */
  double reach(Window window) {
    double apart = Math.sqrt(window.before().alpha()) - Math.sqrt(window.after().alpha());
    return corridor + Math.min(1, apart * apart / 16);
  }

  /** The half-width of one step, in its standard deviations. */
  double stepReach(Window window) {
    return Math.max(LEAST_STEP_REACH, reach(window) - STEP_SHORTFALL);
  }

  /**
   * Roughly the multiplications for one window at high rates; low ones need fewer. It picks the
   * effort, so another formula changes floors, and needs a new version of the bound.
   */
  public double cost(Window window) {
    PlacePrior weighed = PlacePrior.of(window, places);
    double reach = reach(window);
    double cells = 0;
    for (int place = 0; place < weighed.at().length; place++) {
      double at = weighed.at()[place];
      double gap =
          Math.min(weighed.gapBefore(place), weighed.probability()[place] * window.places());
      cells += CELLS_PER_DEVIATION * reach * Math.sqrt(at * (1 - at / window.length()) / gap);
    }
    double totals = 14 + 12 / Math.max(1, window.before().alpha() + window.after().alpha());
    double cellsInAStep = CELLS_PER_DEVIATION * stepReach(window) + 6;
    // The log ratios in a corridor of z standard deviations span about z^2 / 2.
    double rungs = reach * reach / 2 + 8;
    return totals * cells * cellsInAStep * PairRecursion.SUMS * rungs;
  }
}
