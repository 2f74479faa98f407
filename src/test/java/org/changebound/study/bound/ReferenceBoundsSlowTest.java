package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import org.changebound.Changebound;
import org.changebound.Reference;
import org.changebound.Studies;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.covering.Covering;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ReferenceBoundsSlowTest {
  static List<JsonNode> models() {
    return Reference.cases(Reference.file("bounds"));
  }

  @ParameterizedTest(name = "model {index}")
  @MethodSource("models")
  void everyBoundMatches(JsonNode expected) {
    Model model = Reference.model(expected);
    for (JsonNode at : expected.get("atH")) {
      Reference.assertClose(
          Changebound.boundAt(model, Reference.as(at.get("h"), int[].class)),
          matrix(at, "matrix"),
          1e-8);
    }
    Bounds bounds = Studies.bounds(model);
    Reference.assertClose(Studies.joint(bounds), matrix(expected, "jointMatrix"), 1e-8);

    Covering covering = bounds.covering().orElseThrow();
    Reference.assertClose(covering.matrix(), matrix(expected, "coveringMatrix"), 1e-3);
    assertThat(covering.logDet())
        .isCloseTo(expected.get("coveringLogDet").asDouble(), within(1e-6));
    assertThat(covering.gap()).isBetween(0.0, 1e-7);
    assertThat(covering.vectors()).isEqualTo(expected.get("vectors").asLong());
    assertThat(covering.exhaustive()).isTrue();

    for (int i = 0; i < model.dimension(); i++) {
      assertThat(Studies.single(bounds).values()[i])
          .isCloseTo(expected.get("singleMse").get(i).asDouble(), withinPercentage(1e-6));
    }
    int last = model.dimension() - 1;
    assertThat(Changebound.boundAt(model, Studies.single(bounds).h()[last])[last][last])
        .isCloseTo(Studies.single(bounds).values()[last], withinPercentage(1e-9));
    for (int k = 0; k < model.changes(); k++) {
      assertThat(Studies.mse(bounds, "ziv-zakai", Parameter.changes(model))[k])
          .isCloseTo(expected.get("zivZakaiMse").get(k).asDouble(), withinPercentage(0.1));
    }
  }

  @Test
  void knownChangesIsTheAverageOverEveryPlacement() {
    var model = new Model(14, 4, List.of(0.5, 2.0, 7.0, 3.0), 0.7);
    double[] expected = new double[4];
    for (int steps = 0; steps < 64; steps++) {
      int[] lengths = {1 + steps % 4, 1 + steps / 4 % 4, 1 + steps / 16, 0};
      lengths[3] = 14 - Arrays.stream(lengths).sum();
      for (int k = 0; k < 4; k++) {
        expected[k] += model.alpha().get(k) / (0.7 * (0.7 + lengths[k])) / 64;
      }
    }
    assertThat(KnownChangesFloor.mse(model)).containsExactly(expected, within(1e-13));
  }

  private static double[][] matrix(JsonNode node, String field) {
    return Reference.as(node.get(field), double[][].class);
  }
}
