package org.changebound.study.bound.certified;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.study.trial.scenario.HardChangeProposal;
import org.junit.jupiter.api.Test;

class ProposalTuningSlowTest {
  @Test
  void theSharesLeaveThePriorOnlyWhereErrorsAreRare() {
    double[] common = simulated(Model.of(20, List.of(3.0, 3.0, 3.0), 5)).vectors().get("shares");
    double[] rare = simulated(Model.of(20, List.of(3.0, 33.0, 3.0), 0.2)).vectors().get("shares");
    assertThat(common[HardChangeProposal.PRIOR]).isGreaterThan(0.45);
    assertThat(rare[HardChangeProposal.PRIOR]).isBetween(0.05, 0.1);
    assertThat(Arrays.stream(rare).sum()).isCloseTo(1, within(1e-12));
  }

  /** The second change's errors are far rarer than the first's, and a few of them are huge. */
  @Test
  void capsKeepAFloorThatHugeValuesWouldRuin() {
    Certification state = simulated(Model.of(30, List.of(3.0, 20.0, 130.0), 0.2));
    Map<String, double[]> kept = state.vectors();
    double uncapped =
        new Moments(kept.get("sums"), kept.get("squares"))
            .lowerLimit(4, state.trials(), Certificate.DELTA);
    Certificate second = state.certificates().get(4);
    assertThat(second.floor())
        .isGreaterThan(1.2 * uncapped)
        .isBetween(0.2 * second.estimate(), second.estimate());
  }

  private static Certification simulated(Model model) {
    var state = new Certification(model, new double[model.dimension()]);
    while (state.wantsMore(0.4)) {
      state.add(state.nextBatch().run(Heartbeat.NONE));
    }
    return state;
  }
}
