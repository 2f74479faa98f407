package org.changebound.plan;

import java.util.Arrays;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.Sums;
import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;

/**
 * The distance from the last true change to the nearest reported one; infinite if there is none.
 */
final class NearestChange implements Measure {
  @Override
  public String name() {
    return "nearest";
  }

  @Override
  public Sums empty(Scenario scenario) {
    return new Sums(new double[1], new double[0]);
  }

  @Override
  public void add(Trial trial, double[] estimate, Averaging averaging, Sums sums) {
    double change = trial.truth()[trial.truth().length - 1];
    sums.values()[0] +=
        trial.weight()
            * Arrays.stream(estimate, estimate.length / 2 + 1, estimate.length)
                .map(found -> Math.abs(found - change))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
  }
}
