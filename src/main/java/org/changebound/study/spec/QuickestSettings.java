package org.changebound.study.spec;

import java.util.LinkedHashMap;
import java.util.Map;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorSpec;
import org.changebound.study.estimator.exact.ExactSolver;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.Sampling;

/**
 * The keys with which a study reaches a precision soonest. A run is resumed by the same request, so
 * a study must get the same keys in every release.
 */
final class QuickestSettings {
  // A half-width p takes about v / p^2 trials, for a relative variance v of one trial. It is under
  // 10 as a rule, and has no limit where errors are rare.
  private static final double MOST_VARIANCE = 1000;
  // A posterior of so many terms, beside those for each sample, costs less than most estimators.
  private static final long CHEAP_TERMS = 10_000;
  private static final long CHEAP_TERMS_PER_SAMPLE = 10;

  private QuickestSettings() {}

  static Map<String, Object> of(Study study, double precision) {
    Map<String, Object> keys = new LinkedHashMap<>();
    long cap = Math.round(MOST_VARIANCE / precision / precision);
    keys.put("trials", Math.max(StudyReader.DEFAULT_TRIALS, Math.min(cap, StudyReader.MAX_TRIALS)));
    if (study.hasModel()) {
      keys.put("sampling", Sampling.TARGETED.label());
      boolean pays =
          study.estimators().stream().anyMatch(EstimatorSpec::readsPosterior)
              || study.points().stream().map(Point::model).allMatch(QuickestSettings::isCheap);
      keys.put("averaging", (pays ? Averaging.POSTERIOR : Averaging.PLAIN).label());
    }
    return keys;
  }

  private static boolean isCheap(Model model) {
    return ExactSolver.termCount(model) <= CHEAP_TERMS + CHEAP_TERMS_PER_SAMPLE * model.length();
  }
}
