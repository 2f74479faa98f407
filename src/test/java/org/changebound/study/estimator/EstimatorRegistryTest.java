package org.changebound.study.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.trial.scenario.PriorScenario;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.study.trial.scenario.TrialRange;
import org.changebound.study.trial.scenario.Trials;
import org.junit.jupiter.api.Test;

class EstimatorRegistryTest {
  @Test
  void eachBuiltInEstimatorIsFoundByItsNameAndPlacesAClearChange() {
    var model = new Model(30, 29, List.of(10.0, 1000.0), 1);
    var range = new TrialRange(new PriorScenario(model), 1, Sampling.PLAIN, 0, 20);
    assertThat(EstimatorRegistry.ALL)
        .extracting(StudyEstimator::name)
        .doesNotHaveDuplicates()
        .containsAll(EstimatorRegistry.EXACT);
    for (StudyEstimator estimator : EstimatorRegistry.ALL) {
      assertThat(Studies.ESTIMATORS.named(estimator.name())).isSameAs(estimator);
      Trials trials = range.open(estimator.needsPosterior(), Heartbeat.NONE);
      try (var session = estimator.open(range, Heartbeat.NONE)) {
        for (int trial = 0; trial < range.count(); trial++) {
          trials.draw(trial);
          assertThat(session.estimate(trial, trials)[2]).isEqualTo(trials.truth()[2]);
        }
      }
    }
  }
}
