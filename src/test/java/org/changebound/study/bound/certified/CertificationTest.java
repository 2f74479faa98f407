package org.changebound.study.bound.certified;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.junit.jupiter.api.Test;

class CertificationTest {
  // Errors are rare, so the floor is never tight and only the budget stops it.
  private static final Model MODEL = Model.of(30, List.of(3.0, 60.0, 3.0), 0.2);

  private static Certification run(Map<String, double[]> kept, double budget) {
    var state = new Certification(MODEL, new double[MODEL.dimension()]);
    state.resume(kept, budget);
    while (state.wantsMore(budget)) {
      state.add(state.nextBatch().run(Heartbeat.NONE));
    }
    return state;
  }

  @Test
  void theTrialsFollowFromTheModelAndTheBudget() {
    long most = (long) (0.1 / Batch.trialSeconds(MODEL));
    assertThat(run(Map.of(), 0.1).trials()).isBetween(most * 2 / 3, most);
  }

  @Test
  void trialsPastTheBudgetAreDroppedUnlessAnEarlierReleasePricedThem() {
    Certification longer = run(Map.of(), 0.1);
    assertThat(run(longer.vectors(), 0.03).trials())
        .isEqualTo(run(Map.of(), 0.03).trials())
        .isLessThan(longer.trials());

    Map<String, double[]> metered = new TreeMap<>(longer.vectors());
    metered.put("seconds", new double[] {0.025, 0.025});
    assertThat(run(metered, 0.03).certificates()).isEqualTo(longer.certificates());
  }
}
