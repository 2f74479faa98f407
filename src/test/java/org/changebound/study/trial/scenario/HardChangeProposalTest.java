package org.changebound.study.trial.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.changebound.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HardChangeProposalTest {
  private static final Model MODEL = Model.of(20, List.of(3.0, 12.0, 2.0), 0.5);

  static List<Model> models() {
    return List.of(
        MODEL,
        Model.of(20, List.of(3.0, 4.0, 5.0), 8),
        Model.of(9, List.of(0.01, 1.5, 0.01), 0.3),
        Model.of(9, List.of(0.01, 0.02, 0.5), 0.01),
        Model.of(12, List.of(2.0, 3.0, 2.0), 1e-6),
        Model.of(12, List.of(9.995e6, 1e7, 9.995e6), 1));
  }

  /** About 50 comparisons at four standard errors. */
  @ParameterizedTest
  @MethodSource("models")
  void theWeightsRestoreThePriorWhateverTheShares(Model model) {
    double[] shares = HardChangeProposal.evenShares(model);
    var random = new SplittableRandom(1);
    Arrays.setAll(shares, i -> i == HardChangeProposal.PRIOR ? 1 : random.nextExponential());
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, i -> shares[i] / total);
    PriorSampler source = new HardChangeProposal(model, shares).source();
    PriorMoments.assertRestored(model, source, 0, 200_000, 1 / shares[HardChangeProposal.PRIOR]);
  }

  @Test
  void itsStreamIsNoStudys() {
    double[] priorAlone = new double[HardChangeProposal.evenShares(MODEL).length];
    priorAlone[HardChangeProposal.PRIOR] = 1;
    PriorSampler own = new HardChangeProposal(MODEL, priorAlone).source();
    own.draw(0);
    for (long seed = -2; seed <= 2; seed++) {
      var study = new PriorSampler(MODEL, seed, Sampling.PLAIN);
      study.draw(0);
      assertThat(own.truth()[0]).isNotEqualTo(study.truth()[0]);
    }
  }
}
