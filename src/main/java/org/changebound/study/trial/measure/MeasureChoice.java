package org.changebound.study.trial.measure;

import java.util.List;

/**
 * The measures of a study. It is stored with the run.
 *
 * @param names none beside a model that names none; then only the RMSE is taken, and no best
 *     possible
 * @param margin how far from a true change a reported one still counts as finding it, in samples
 */
public record MeasureChoice(List<String> names, int margin) {
  public static final MeasureChoice NONE = new MeasureChoice(List.of(), 5);

  public List<Measure> measures() {
    return names.isEmpty()
        ? List.of(MeasureRegistry.RMSE)
        : names.stream().map(MeasureRegistry::named).toList();
  }
}
