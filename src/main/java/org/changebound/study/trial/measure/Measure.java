package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;
import org.changebound.study.trial.scenario.Trial;

/**
 * What is measured of an estimate, as a mean over trials. To add one, implement this and list it in
 * {@link MeasureRegistry}; a trial plan can then name it. A study takes only {@link
 * MeasureRegistry#DEFAULT}.
 */
public interface Measure {
  String name();

  /** The sums over no trials. */
  Sums empty(Scenario scenario);

  default boolean needsPosterior(Averaging averaging) {
    return false;
  }

  /** Adds one trial's values times its weight, and the squares of those products, in place. */
  void add(Trial trial, double[] estimate, Averaging averaging, Sums sums);
}
