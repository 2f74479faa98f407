package org.changebound.study.trial.measure;

import org.changebound.study.trial.scenario.Scenario;

/**
 * What is measured of an estimate, as one or more means over trials. To add one, implement this,
 * {@link SeriesMeasure} or {@link ChangeMeasure}, and list it in {@link MeasureRegistry}.
 */
public interface Measure {

  /** As a study lists it. Its sums are stored under this. */
  String name();

  /** For an axis, with its unit. */
  String title();

  Unit unit();

  /** The number of its means, for so many true changes. */
  int size(int changes);

  /** What tells one of its means from the others; empty if it has only one. */
  String parameter(int index);

  /** The value that the best method is nearest to; NaN if no value is better than another. */
  default double ideal(int index, Scenario scenario) {
    return unit().ideal();
  }

  /** One trial's value; NaN leaves the trial out of that mean. */
  double value(Comparison trial, int index);
}
