package org.changebound.study.estimator.exact;

import java.util.function.IntToDoubleFunction;

/**
 * The posterior law of one change, and the best that a single guess of it can be expected to do.
 *
 * @param probabilities of consecutive places
 */
public record PlaceLaw(double[] probabilities) {

  /** The least mean square error, which the law's mean has. */
  public double variance() {
    int median = median();
    double offset = expected(place -> place - median);
    return expected(place -> (place - median - offset) * (place - median - offset));
  }

  /** The least mean absolute error, which the law's median has. */
  public double meanDeviation() {
    int median = median();
    return expected(place -> Math.abs(place - median));
  }

  /** The greatest chance that a guess is off by no more than the margin. */
  public double heaviestWindow(int margin) {
    double window = 0;
    double heaviest = 0;
    for (int place = 0; place < probabilities.length; place++) {
      int leaving = place - 2 * margin - 1;
      window += probabilities[place] - (leaving < 0 ? 0 : probabilities[leaving]);
      heaviest = Math.max(heaviest, window);
    }
    return Math.min(heaviest, 1);
  }

  private int median() {
    int place = 0;
    for (double below = probabilities[0]; below < 0.5; below += probabilities[place]) {
      place++;
    }
    return place;
  }

  private double expected(IntToDoubleFunction loss) {
    double sum = 0;
    for (int place = 0; place < probabilities.length; place++) {
      sum += probabilities[place] * loss.applyAsDouble(place);
    }
    return sum;
  }
}
