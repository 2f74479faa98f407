package org.changebound.study.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.changebound.study.trial.measure.MeanSums;
import org.changebound.study.trial.measure.Measure;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.study.trial.measure.Measurement;
import org.changebound.study.trial.measure.PairedRoots;
import org.changebound.study.trial.measure.WeightedMean;
import org.changebound.study.trial.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * One mean of one measure, as a method's less the reference's, over the trials where both have it.
 *
 * @param ratio of the two RMSEs; null for other measures, and where either is 0
 * @param conditional whether it leaves some trials out
 */
public record PairedValue(
    int column,
    Measure measure,
    int index,
    Measurement difference,
    @Nullable Measurement ratio,
    boolean conditional) {
  /** The name under which the ratio of RMSEs is listed among the measures. */
  public static final String RATIO = "rmse-ratio";

  /** What the 95% interval of a difference says of the method. */
  public enum Verdict {
    BETTER,
    WORSE,
    /** Where neither direction is the good one. */
    HIGHER,
    LOWER,
    UNCLEAR;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** All that a pair's trials have given. */
  public static List<PairedValue> of(TrialPlan plan, int column, TrackSums sums) {
    List<PairedValue> values = new ArrayList<>();
    double length = sums.length(plan);
    for (Measure measure : plan.measures().measures()) {
      MeanSums gaps = sums.of(measure.name());
      for (int index = 0; index < gaps.size(); index++) {
        WeightedMean gap = gaps.mean(index).orElse(null);
        if (gap == null) {
          continue;
        }
        boolean conditional = gap.trials() < sums.trials();
        if (measure.equals(MeasureRegistry.RMSE)) {
          var roots =
              new PairedRoots(
                  sums.of(TrackSums.METHODS_SQUARES).mean(index).orElseThrow(),
                  sums.of(TrackSums.REFERENCES_SQUARES).mean(index).orElseThrow(),
                  gap);
          values.add(
              new PairedValue(
                  column,
                  measure,
                  index,
                  roots.difference(length),
                  roots.ratio(length).orElse(null),
                  conditional));
        } else {
          values.add(
              new PairedValue(
                  column,
                  measure,
                  index,
                  measure.unit().difference(gap, length),
                  null,
                  conditional));
        }
      }
    }
    return values;
  }

  public String parameter() {
    return measure.parameter(index);
  }

  public Verdict verdict(Scenario scenario) {
    if (!(difference.low() > 0 || difference.high() < 0)) {
      return Verdict.UNCLEAR;
    }
    boolean higher = difference.value() > 0;
    double ideal = measure.ideal(index, scenario);
    if (Double.isNaN(ideal) || measure.unit().isSigned()) {
      return higher ? Verdict.HIGHER : Verdict.LOWER;
    }
    return higher == (ideal > 0) ? Verdict.BETTER : Verdict.WORSE;
  }
}
