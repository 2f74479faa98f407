package org.changebound.study.trial.measure;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The measures of a study. It is stored with the run.
 *
 * @param names none beside a model that names none; then only the RMSE is taken, and no best
 *     possible
 * @param margin how far from a true change a reported one still counts as finding it, in samples
 * @param reference the index of the estimator that the others are compared to, if any
 * @param countsFailures whether an estimator's failure is a failed trial, and does not stop it
 */
public record MeasureChoice(
    List<String> names, int margin, @Nullable Integer reference, boolean countsFailures) {
  public static final MeasureChoice NONE = new MeasureChoice(List.of(), 5, null, false);

  /** Those that the study asks for. */
  public List<Measure> asked() {
    return names.isEmpty()
        ? List.of(MeasureRegistry.RMSE)
        : names.stream().map(MeasureRegistry::named).toList();
  }

  /** Those that are reported. Where failures are counted, their share always is. */
  public List<Measure> measures() {
    return countsFailures ? withFailures() : asked();
  }

  /** Those that are summed, so that no stored trial is lost once failures come to be counted. */
  public List<Measure> withFailures() {
    return Stream.concat(asked().stream(), Stream.of(MeasureRegistry.FAILURES)).distinct().toList();
  }

  public MeasureChoice withoutReference() {
    return new MeasureChoice(names, margin, null, countsFailures);
  }
}
