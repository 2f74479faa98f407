package org.changebound.examples;

import java.util.Arrays;
import org.changebound.estimate.Estimator;
import org.changebound.model.Model;

/** An estimator of one change: where the running total strays furthest from a straight line. */
public final class CusumEstimator implements Estimator {
  @Override
  public double[] estimate(int[] counts, Model model) {
    long total = Arrays.stream(counts).asLongStream().sum();
    long running = 0;
    long furthest = -1;
    long before = 0;
    int change = 1;
    for (int t = 1; t < counts.length; t++) {
      running += counts[t - 1];
      long distance = Math.abs(running * counts.length - total * t);
      if (distance > furthest) {
        furthest = distance;
        before = running;
        change = t;
      }
    }
    return new double[] {
      (double) before / change, (double) (total - before) / (counts.length - change), change
    };
  }
}
