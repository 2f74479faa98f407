package org.changebound.study.trial.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ReasonsTest {
  @Test
  void reasonsThatDifferInTheirNumbersAreOneKindButExitCodesAreNot() {
    Reasons all =
        Reasons.of("singular at 0.25", 3)
            .plus(Reasons.of("exited with code 1", 5))
            .plus(Reasons.of("singular at -1e-17", 8))
            .plus(Reasons.of("exited with code 139", 9));
    assertThat(all.trials()).isEqualTo(4);
    assertThat(all.kinds())
        .extracting(kind -> kind.example() + " " + kind.firstTrial() + " " + kind.trials())
        .containsExactly(
            "singular at 0.25 3 2", "exited with code 1 5 1", "exited with code 139 9 1");
  }

  @Property(tries = 30, seed = "33")
  void theCountIsBoundedAndTheSameForSingleTrialsAsForBatches(@ForAll long seed) {
    var random = new Random(seed);
    Reasons singly = Reasons.NONE;
    Reasons batched = Reasons.NONE;
    for (int first = 0; first < 320; first += 32) {
      Reasons batch = Reasons.NONE;
      for (int trial = first; trial < first + 32; trial++) {
        Reasons one = Reasons.of("x".repeat(random.nextInt(1, 150)), trial);
        singly = singly.plus(one);
        batch = batch.plus(one);
      }
      batched = batched.plus(batch);
    }
    assertThat(batched).isEqualTo(singly);
    assertThat(batched.trials()).isEqualTo(320);
    assertThat(batched.kinds()).hasSize(Reasons.MOST_KINDS);
  }
}
