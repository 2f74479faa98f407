package org.changebound.segment.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A prior that did not add up to 1 would be a hidden bonus, or penalty, for each step. */
class JumpPriorTest {
  private static final JumpPrior PRIOR = JumpPrior.SPANNING;
  // Of each measured jump.
  private static final double ERROR = 0.02;

  @Test
  void theLawOfTwoMeasuredJumpsAddsUpToOne() {
    double stride = 0.02;
    double total = 0;
    for (int i = -400; i <= 400; i++) {
      for (int j = -400; j <= 400; j++) {
        double first = i * stride;
        double second = j * stride;
        double log = PRIOR.logOverWidest(List.of(jump(first, 0), jump(second, first)));
        total += Math.exp(log) * underWidest(first) * underWidest(second) * stride * stride;
      }
    }
    assertThat(total).isCloseTo(1, within(0.03));
  }

  @Test
  void oneJumpHasTheSameLawAloneAndInAList() {
    JumpPrior.Jump jump = jump(0.3, 0);
    assertThat(PRIOR.logOverWidest(List.of(jump)))
        .isCloseTo(PRIOR.logOverWidest(jump.score(), jump.information()), within(1e-12));
  }

  private static JumpPrior.Jump jump(double size, double before) {
    double variance = ERROR * ERROR;
    return new JumpPrior.Jump(
        size / variance,
        1 / variance,
        1,
        PRIOR.likeOverWidest(new Jumps.Estimate(size + before, 2 * variance), size, before),
        PRIOR.likeOverWidest(new Jumps.Estimate(size - before, 2 * variance), size, before));
  }

  private static double underWidest(double size) {
    double variance = PRIOR.widest() + ERROR * ERROR;
    return Math.exp(-size * size / variance / 2) / Math.sqrt(2 * Math.PI * variance);
  }
}
