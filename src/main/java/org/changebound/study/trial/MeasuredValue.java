package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import org.changebound.model.Parameter;
import org.changebound.study.trial.measure.ChangeMeasure;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.study.trial.measure.Unit;
import org.changebound.study.trial.measure.WeightedMean;

/**
 * One mean of one measure, for one method at one point.
 *
 * @param column an estimator's index; the number of estimators for the best possible
 * @param index among the measure's means
 */
public record MeasuredValue(int column, Measure measure, int index, Measurement found) {
  /** All that one method's trials have given of some measures. */
  public static List<MeasuredValue> of(
      TrialPlan plan, int column, TrackSums sums, List<Measure> measures) {
    List<MeasuredValue> values = new ArrayList<>();
    boolean best = column == plan.estimators().size();
    for (Measure measure : measures) {
      if (isFromErrorMatrix(sums, measure)) {
        addErrors(plan, sums, column, values);
      } else if (!best || measure instanceof ChangeMeasure.WithBest) {
        // The best possible share is a mean of probabilities, and not of events.
        Unit unit = best && measure.unit() == Unit.SHARE ? Unit.SCORE : measure.unit();
        MeanSums means = sums.of(measure.name());
        for (int index = 0; index < means.size(); index++) {
          WeightedMean mean = means.mean(index).orElse(null);
          if (mean != null) {
            values.add(
                new MeasuredValue(
                    column, measure, index, unit.measurement(mean, sums.length(plan))));
          }
        }
      }
    }
    return values;
  }

  public String parameter() {
    return measure.parameter(index);
  }

  /** Such an RMSE is the one in results.csv, which posterior averaging sharpens. */
  public static boolean isFromErrorMatrix(TrackSums sums, Measure measure) {
    return measure.equals(MeasureRegistry.RMSE) && sums.hasErrorMatrix();
  }

  private static void addErrors(
      TrialPlan plan, TrackSums sums, int column, List<MeasuredValue> values) {
    for (Parameter change : Parameter.changes(plan.model())) {
      if (sums.estimates(change)) {
        Measurement found = sums.accuracy(plan, change).ofTheRoot(sums.answered());
        values.add(new MeasuredValue(column, MeasureRegistry.RMSE, change.ordinal(), found));
      }
    }
  }
}
