package org.changebound.study.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.study.estimator.EstimatorRegistry;
import org.changebound.study.trial.measure.Averaging;
import org.changebound.study.trial.scenario.PriorSampler;
import org.changebound.study.trial.scenario.Sampling;
import org.changebound.text.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a stored run's resume rests on, far from the paper's rates. The values are from a release
 * that wrote format 3. Never regenerate them.
 */
class FrozenTrialsTest {
  @JsonIgnoreProperties("nominalSeconds")
  record Frozen(Model model, int trials, int countsHash, double[][] mse) {}

  static List<Frozen> frozen() throws IOException {
    return List.of(
        Json.MAPPER.readValue(
            Path.of("src/test/resources/format-3/trials.json").toFile(), Frozen[].class));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("frozen")
  void theSeriesAreTheSameAndTheErrorsAgreeTo1e9(Frozen expected) {
    Frozen found = measure(expected.model(), expected.trials());
    assertThat(found.countsHash()).isEqualTo(expected.countsHash());

    for (int estimator = 0; estimator < 2; estimator++) {
      for (int i = 0; i < expected.model().dimension(); i++) {
        assertThat(found.mse()[estimator][i])
            .isCloseTo(expected.mse()[estimator][i], withinPercentage(1e-7));
      }
    }
  }

  static Frozen measure(Model model, int trials) {
    var source = new PriorSampler(model, 1, Sampling.PLAIN);
    int hash = 0;
    for (int trial = 0; trial < trials; trial++) {
      source.draw(trial);
      hash = 31 * hash + Arrays.hashCode(source.counts());
    }
    Tally tally =
        Studies.tally(
            Studies.plan(
                model, EstimatorRegistry.EXACT, Sampling.PLAIN, Averaging.PLAIN, 1, trials));
    double[][] mse = new double[2][model.dimension()];
    for (int estimator = 0; estimator < 2; estimator++) {
      double[][] matrix = tally.of(estimator).errorMatrix();
      Arrays.setAll(mse[estimator], i -> matrix[i][i]);
    }
    return new Frozen(model, trials, hash, mse);
  }
}
