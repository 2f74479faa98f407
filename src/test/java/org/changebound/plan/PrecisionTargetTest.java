package org.changebound.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTargetTest {
  /** For a small step, the factor that is needed grows as one over its square. */
  @ParameterizedTest
  @CsvSource({
    "139.6129198851802, 139.61291988518022, 1272, , 8.8",
    "3.272801820569197E23, 3.2728018204443974E23, 1.9E-13, , 2.6E-15",
    "1038.193650609375, 1038.1936506093748, 12.8, 0.0136, 1e-9",
    "4.563825423906568, 4.563825423353223, 4418, 415, 200"
  })
  void nearlyEqualRatesNeedTheFactorThatALargerStepImplies(
      double before, double after, double duration, Double bin, double within) {
    double larger = 1e-3 * before;
    double step = after - before;
    PrecisionTarget found = target(new PlannedMeasurement(before, after, duration, bin, within));
    PrecisionTarget ordinary =
        target(new PlannedMeasurement(before, before + larger, duration, bin, within));
    assertThat(found.status()).isEqualTo(PrecisionTarget.Status.REACHABLE);
    assertThat(found.factor() * step * step)
        .isCloseTo(ordinary.factor() * larger * larger, withinPercentage(1));
  }

  private static PrecisionTarget target(PlannedMeasurement measurement) {
    double rmse =
        new ObservationPeriod(measurement.duration(), measurement.bin())
            .leastRmse(measurement.before(), measurement.after());
    return PrecisionTarget.of(measurement, measurement.within(), rmse);
  }
}
