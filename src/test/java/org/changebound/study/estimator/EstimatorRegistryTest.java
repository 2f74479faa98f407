package org.changebound.study.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.trial.measure.Comparison;
import org.changebound.study.trial.scenario.Generators;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.junit.jupiter.api.Test;

class EstimatorRegistryTest {
  @Test
  void eachBuiltInEstimatorIsFoundByItsNameAndPlacesAClearChange() {
    var model = new Model(30, 29, List.of(10.0, 1000.0), 1);
    var range = new TrialRange(new PriorScenario(model), 1, Sampling.PLAIN, 0, 20, Generators.NONE);
    assertThat(EstimatorRegistry.ALL)
        .extracting(StudyEstimator::name)
        .doesNotHaveDuplicates()
        .contains("map", "posterior-mean", "likelihood", "pelt", "segment");
    for (StudyEstimator estimator : EstimatorRegistry.ALL) {
      assertThat(Studies.ESTIMATORS.named(estimator.name())).isSameAs(estimator);
      Trials trials = range.open(true, Heartbeat.NONE);
      try (var session =
          estimator.open(
              EstimatorSpec.plain(estimator.name(), true, true), range, Heartbeat.NONE)) {
        for (int trial = 0; trial < range.count(); trial++) {
          trials.draw(trial);
          Estimate estimate = session.estimate(trial, trials);
          assertThat(Comparison.of(trial, trials, estimate, 0).reportedPlaces())
              .as(estimator.name())
              .contains(trials.truth()[2]);
          assertThat(estimate.changes() == 1 || estimator.told() == StudyEstimator.Told.NEVER)
              .isTrue();
        }
      }
    }
  }
}
