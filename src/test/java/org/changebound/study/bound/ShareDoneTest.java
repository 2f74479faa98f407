package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.study.result.BoundProgress;
import org.changebound.study.schedule.BoundPlan;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the bounds of many tasks tell the forecast on their way. */
class ShareDoneTest {
  @ParameterizedTest
  @ValueSource(strings = {"covering", "limit", "certified"})
  void aBoundsShareRisesInStepsFromLittleToMost(String name) {
    Bound bound = BoundRegistry.parse(name);
    Model model =
        Studies.file("model { length = 31, alpha = [3, 6, 3, 6], beta = 0.2 }").study().model(0);
    List<Double> shares = new ArrayList<>();
    Studies.finish(
        new BoundPlan(model, 1 << 20, 0.2),
        BoundProgress.none(List.of(bound)),
        (task, progress) -> shares.add(progress.sharesDone().get(bound)));
    assertThat(shares).isSorted();
    assertThat(shares.get(0)).isLessThan(0.2);
    assertThat(shares.get(shares.size() - 1)).isBetween(0.7, 1.001);
    assertThat(shares.subList(shares.size() / 2, shares.size()).stream().distinct())
        .hasSizeGreaterThan(2);
  }
}
