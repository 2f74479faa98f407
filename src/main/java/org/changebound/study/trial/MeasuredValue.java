package org.changebound.study.trial;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.changebound.model.Parameter;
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

  /** All that the trials have given, by method and then by measure. */
  public static List<MeasuredValue> all(TrialPlan plan, Tally tally) {
    List<MeasuredValue> values = new ArrayList<>();
    for (int column = 0; column <= plan.estimators().size(); column++) {
      for (Measure measure : plan.measures().measures()) {
        if (fromErrorMatrix(tally, column, measure)) {
          addErrors(plan, tally, column, values);
        } else {
          addMeans(plan, tally, column, measure, values);
        }
      }
    }
    return values;
  }

  public String parameter() {
    return measure.parameter(index);
  }

  boolean fromErrorMatrix(Tally tally) {
    return fromErrorMatrix(tally, column, measure);
  }

  /** Such an RMSE is the one in results.csv, which posterior averaging sharpens. */
  private static boolean fromErrorMatrix(Tally tally, int column, Measure measure) {
    return measure.equals(MeasureRegistry.RMSE)
        && column < tally.sums().size()
        && tally.hasErrorMatrix(column);
  }

  private static void addErrors(
      TrialPlan plan, Tally tally, int column, List<MeasuredValue> values) {
    for (Parameter change : Parameter.changes(plan.model())) {
      if (tally.estimates(column, change)) {
        Accuracy error = tally.accuracy(plan, column, change);
        double spread = requireNonNullElse(error.standardError(), Double.NaN);
        var found =
            new Measurement(
                error.rmse(),
                error.mse() == 0 ? spread : spread / (2 * error.rmse()),
                error.low(),
                error.high(),
                tally.trials());
        values.add(new MeasuredValue(column, MeasureRegistry.RMSE, change.ordinal(), found));
      }
    }
  }

  private static void addMeans(
      TrialPlan plan, Tally tally, int column, Measure measure, List<MeasuredValue> values) {
    double length =
        tally
            .means()
            .of(MeasureSums.LENGTH, 0)
            .mean(0)
            .map(WeightedMean::value)
            .orElse((double) plan.scenario().longest());
    // The best possible share is a mean of probabilities, and not of events.
    Unit unit =
        column == plan.estimators().size() && measure.unit() == Unit.SHARE
            ? Unit.SCORE
            : measure.unit();
    MeanSums sums = tally.means().of(measure.name(), column);
    for (int index = 0; index < sums.size(); index++) {
      WeightedMean mean = sums.mean(index).orElse(null);
      if (mean != null) {
        values.add(new MeasuredValue(column, measure, index, unit.measurement(mean, length)));
      }
    }
  }
}
