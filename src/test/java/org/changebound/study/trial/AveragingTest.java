package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.changebound.Studies;
import org.changebound.examples.CusumEstimator;
import org.changebound.model.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AveragingTest {
  @ParameterizedTest
  @CsvSource({
    "1, plain",
    "1, importance",
    "1, targeted",
    "3, plain",
    "3, importance",
    "3, targeted"
  })
  void posteriorAveragingHasTheSameMeanAndLessVariance(int changes, String sampling) {
    String study =
        "model { length = 40, alpha = 3, changes = %s, beta = 0.5 }, sweep.snr-db = -5, trials = 20000, sampling = %s, estimators = [map, posterior-mean%s]"
            .formatted(
                changes, sampling, changes == 1 ? ", " + CusumEstimator.class.getName() : "");
    TrialPlan plan = Studies.file(study).study().planAt(0);
    Tally plain = Studies.tally(plan);
    Tally expected = Studies.tally(Studies.file(study, "averaging=posterior").study().planAt(0));
    for (int estimator = 0; estimator < plan.estimators().size(); estimator++) {
      for (Parameter parameter : Parameter.all(plan.model())) {
        Accuracy seen = plain.of(estimator).accuracy(plan, parameter);
        Accuracy sharper = expected.of(estimator).accuracy(plan, parameter);
        assertThat(sharper.mse()).isCloseTo(seen.mse(), within(4 * seen.standardError()));
        assertThat(sharper.standardError()).isLessThan(seen.standardError());
      }
    }
  }
}
