package org.changebound.study.store;

import java.util.List;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.trial.Track;
import org.changebound.study.trial.TrackProgress;
import org.changebound.study.trial.TrialPlan;
import org.changebound.study.trial.measure.MeasureChoice;
import org.changebound.study.trial.measure.MeasureRegistry;
import org.changebound.text.Json;

/**
 * One track's merged trials at one point, as they are stored.
 *
 * @param owners of the code that they come from; see {@link EstimatorSpec#owner}
 */
record TrackRecord(List<String> owners, TrackProgress progress) {
  static final String PREFIX = "trials ";

  static TrackRecord of(TrialPlan plan, Track track, TrackProgress progress) {
    return new TrackRecord(
        plan.needs(track).mapToObj(index -> plan.estimators().get(index).owner()).toList(),
        progress);
  }

  /**
   * The name of a track's document. It has all that the sums depend on and that a later study in
   * the directory may change, so what that study does not want stays for one that does.
   */
  static String name(TrialPlan plan, Track track) {
    MeasureChoice choice = plan.measures();
    // Failures are summed whether they are named or not.
    List<String> measures =
        choice.names().stream()
            .filter(name -> !name.equals(MeasureRegistry.FAILURES.name()))
            .sorted()
            .toList();
    List<List<Object>> methods =
        plan.needs(track).mapToObj(index -> identity(plan.estimators().get(index))).toList();
    return PREFIX
        + Json.compact(
            choice.names().isEmpty()
                ? List.of(methods)
                : List.of(methods, measures, choice.margin()))
        + " "
        + plan.scenario().key();
  }

  static List<Object> identity(EstimatorSpec spec) {
    return List.of(spec.name(), spec.builtIn(), spec.options(), spec.toldCount());
  }
}
