package org.changebound.bound.limit;

import java.util.List;

/**
 * How much of the sum over series is taken. Less is cheaper, and gives a lower floor.
 *
 * @param corridor its half-width, in standard deviations of the running count
 * @param places the most that are weighed in a window, about
 * @param windowRatio between the sizes of the windows that are computed; others are interpolated
 * @param refinement divides the spacing of the totals and of the running counts; 1 but in tests
 */
public record Effort(double corridor, int places, double windowRatio, double refinement) {
  /** From the best to the cheapest. */
  public static final List<Effort> LADDER =
      List.of(
          new Effort(6.5, 400, 1.2, 1),
          new Effort(6, 200, 1.35, 1),
          new Effort(5.5, 100, 1.6, 1),
          new Effort(5, 50, 1.8, 1),
          new Effort(4.5, 24, 2.2, 1),
          new Effort(4, 10, 3, 1));

  /** The half-width for one window: up to one more, as the two priors move apart. */
  double reach(Window window) {
    double apart = Math.sqrt(window.before().alpha()) - Math.sqrt(window.after().alpha());
    return corridor + Math.min(1, apart * apart / 16);
  }

  /** The half-width of one step, in its standard deviations. */
  double stepReach(Window window) {
    return Math.max(4.5, reach(window) - 1.5);
  }

  /** The multiplications for one window at high rates; low ones need fewer. */
  public double cost(Window window) {
    Places weighed = Places.of(window, places);
    double reach = reach(window);
    double cells = 0;
    for (int place = 0; place < weighed.at().length; place++) {
      double at = weighed.at()[place];
      double gap =
          Math.min(weighed.gapBefore(place), weighed.probability()[place] * window.places());
      cells += 3 * reach * Math.sqrt(at * (1 - at / window.length()) / gap);
    }
    double totals = 14 + 12 / Math.max(1, window.before().alpha() + window.after().alpha());
    return totals
        * cells
        * (3 * stepReach(window) + 6)
        * PairRecursion.SUMS
        * (reach * reach / 2 + 8);
  }
}
