package org.changebound.segment.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.changebound.segment.summary.FittedRate.Point;
import org.junit.jupiter.api.Test;

class RateNearSwitchesTest {
  // A level of 8 with a band of 6 to 10, and a level of 4 with one of 1 to 7.
  private static final Point SETTLED = new Point(4, 3, 5, 2, 0.25);
  private static final Point BESIDE = new Point(8, 2, 14, 0.5, 4);
  private static final Point ZERO = new Point(0, 0, 1, 1, 1);

  @Test
  void aRowTakesItsSidesLevelAndBandAndItsCycleTheDifference() {
    var fit = new RateNearSwitches(List.of(SETTLED, BESIDE)::get, Map.of(1, 0));
    assertThat(fit.at(1)).isEqualTo(new Point(16, 12, 20, 0.5, 8));
    assertThat(fit.rate(1)).isEqualTo(16);
    assertThat(fit.at(0)).isEqualTo(SETTLED);
    assertThat(fit.rate(0)).isEqualTo(4);
  }

  @Test
  void aLevelOfZeroIsNeitherTakenNorLeft() {
    var fit = new RateNearSwitches(List.of(ZERO, BESIDE)::get, Map.of(0, 1, 1, 0));
    assertThat(List.of(fit.at(0), fit.at(1))).containsExactly(ZERO, BESIDE);
  }
}
