package org.changebound.study.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
  @Test
  void aStormOfRetriesIsCountedButDoesNotPushOutItsCause() {
    EventLog log = EventLog.EMPTY.with(Event.now(Event.Kind.LOST, "the cause"));
    for (int i = 0; i < 5000; i++) {
      log = log.with(Event.now(Event.Kind.RETRY, i + "😀".repeat(1000)));
    }
    assertThat(log.latest()).hasSize(EventLog.MOST_KEPT);
    assertThat(log.latest().get(0).text()).isEqualTo("the cause");
    assertThat(log.latest().get(EventLog.MOST_KEPT - 1).text())
        .isEqualTo("4999" + "😀".repeat(396) + "…");
    assertThat(log.counts()).isEqualTo(Map.of(Event.Kind.LOST, 1L, Event.Kind.RETRY, 5000L));
  }

  @Test
  void costsAddUpByKindAndName() {
    var first =
        new Cost(
            100,
            7000,
            List.of(new Cost.Part("bound", "limit", 5), new Cost.Part("estimator", "limit", 4)),
            true);
    Cost both =
        first.plus(new Cost(500, 200, List.of(new Cost.Part("estimator", "limit", 2)), true));
    assertThat(both.parts())
        .containsExactly(
            new Cost.Part("estimator", "limit", 6), new Cost.Part("bound", "limit", 5));
    assertThat(both.describe()).isEqualTo("10 min, and 2 core-hours");
    assertThat(Cost.UNKNOWN.plus(both).describe()).startsWith("at least 10 min");
    assertThat(new Cost(1, 1.55, List.of(), true).describe())
        .isEqualTo("1 s, and 0.00043 core-hours");
  }

  @Test
  void thePointsRatesAddUpToTheRunsAndTheLastPointEndsWithIt() {
    List<PointPace> points =
        List.of(
            new PointPace(1000, 10, 4),
            new PointPace(0, 0, 6),
            new PointPace(1000, 30, 0),
            new PointPace(0, 0, 0));
    assertThat(PointPace.trialsPerSecond(points, 80))
        .containsExactly(new double[] {60, 0, 20, 0}, within(1e-9));
    assertThat(PointPace.secondsLeft(points, 25))
        .containsExactly(new double[] {15, 5, 25, 0}, within(1e-9));
  }
}
