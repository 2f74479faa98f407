package org.changebound.study.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.bound.certified.Certificate;
import org.junit.jupiter.api.Test;

class BoundsTest {
  @Test
  void theCertifiedFloorsEstimateIsDoubtedWhereItIsClearlyUnderAnotherFloor() {
    var trusted = new Certificate(0.99, 1, 0.01, false, true);
    var bounds =
        new Bounds(
            Map.of(
                BoundRegistry.parse("limit"),
                new BoundValue.Diagonal(new double[] {0.9, 1.02, 1.04}, ""),
                BoundRegistry.parse("certified"),
                new BoundValue.Statistical(
                    Collections.nCopies(3, trusted), 1000, "", 1, Checkpoint.EMPTY)));
    assertThat(Parameter.all(Model.of(9, List.of(1.0, 2.0), 1)))
        .extracting(parameter -> bounds.certificate(parameter).orElseThrow())
        .containsExactly(trusted, trusted, new Certificate(0.99, 1, 0.01, true, false));
  }
}
