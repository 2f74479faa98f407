package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.base.Heartbeat;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.shift.ChangeTable;
import org.changebound.study.bound.shift.NeighbourTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The integrals at the edges of their range, against brute force in reference/extremes.py. */
class ExtremeIntegralsTest {
  static List<JsonNode> logPhi() {
    return Reference.cases(Reference.file("extremes").get("logPhi"));
  }

  static List<JsonNode> overlap() {
    return Reference.cases(Reference.file("extremes").get("overlap"));
  }

  static List<JsonNode> coupling() {
    return Reference.cases(Reference.file("extremes").get("coupling"));
  }

  @ParameterizedTest
  @MethodSource("logPhi")
  void phiKeepsItsRelativeAccuracy(JsonNode entry) {
    assertThat(ChangeTable.logPhi(model(entry), 0, entry.get("h").asInt()))
        .isCloseTo(entry.get("value").asDouble(), within(1e-9));
  }

  @ParameterizedTest
  @MethodSource("overlap")
  void theOverlapsErrorIsWithinZivZakaisSafetyMargin(JsonNode entry) {
    assertThat(ZivZakaiFloor.expectedOverlap(model(entry), 0, entry.get("h").asInt()))
        .isCloseTo(entry.get("value").asDouble(), withinPercentage(100 * ZivZakaiFloor.SAFETY));
  }

  @ParameterizedTest
  @MethodSource("coupling")
  void theThreeRateTermsKeepTheirRelativeAccuracy(JsonNode entry) {
    int[] shifts = {entry.get("g").asInt(), entry.get("h").asInt()};
    assertThat(NeighbourTable.compute(model(entry), 0, shifts, Heartbeat.NONE).coupling()[0][1])
        .isCloseTo(entry.get("value").asDouble(), withinPercentage(1e-7));
  }

  @Test
  void anUnderflowGivesZeroAndAFiniteLogDet() {
    Model model = Model.of(30, List.of(3.0, 4000.0, 3.0), 0.2);
    Bounds bounds = Studies.bounds(model);
    assertThat(Studies.single(bounds).values()[3]).isZero();
    assertThat(Studies.joint(bounds)[3][3]).isZero();
    assertThat(Studies.mse(bounds, "ziv-zakai", Parameter.changes(model))).containsExactly(0, 0);
    assertThat(bounds.covering().orElseThrow().logDet()).isFinite().isLessThan(-2000);
    assertThat(bounds.covering().orElseThrow().gap()).isBetween(0.0, 1e-7);
  }

  private static Model model(JsonNode entry) {
    List<Double> alpha = List.of(Reference.as(entry.get("alpha"), Double[].class));
    return new Model(200, entry.path("tau").asInt(79), alpha, entry.get("beta").asDouble());
  }
}
