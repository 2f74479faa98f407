package org.changebound.plan;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a measurement can do.
 *
 * @param anywhereRmse the least RMSE, for a change at any moment
 * @param floorRmse the same for a change on the edge of a bin, if there are bins
 * @param unbinnedRmse the same with bins too fine to matter
 * @param roundingRmse what the bins add by rounding a change to their edges; 0 without bins
 */
public record PlanResult(
    PlannedMeasurement measurement,
    double anywhereRmse,
    double floorRmse,
    double unbinnedRmse,
    double roundingRmse,
    PowerSimulation simulation,
    @Nullable PrecisionTarget target) {

  public static PlanResult to(PlannedMeasurement measurement, long seed) {
    var window = new ObservationPeriod(measurement.duration(), measurement.bin());
    double unbinned =
        new ObservationPeriod(measurement.duration(), null)
            .leastRmse(measurement.before(), measurement.after());
    var simulation =
        CompletableFuture.supplyAsync(() -> PowerSimulation.of(measurement, unbinned, seed));
    boolean binned = measurement.bin() != null;
    double anywhere =
        binned ? window.leastRmse(measurement.before(), measurement.after()) : unbinned;
    double onEdge = binned ? window.edgeRmse(measurement.before(), measurement.after()) : unbinned;
    Double within = measurement.within();
    PrecisionTarget target =
        within == null ? null : PrecisionTarget.of(measurement, within, anywhere);
    return new PlanResult(
        measurement, anywhere, onEdge, unbinned, window.roundingRmse(), simulation.join(), target);
  }

  /** Whether the bins, and not the counts, limit the precision. */
  public boolean isBinLimited() {
    return roundingRmse > unbinnedRmse;
  }

  /** The least RMSE in the same window, for another second rate. */
  public double anywhereRmseFor(double after) {
    return new ObservationPeriod(measurement.duration(), measurement.bin())
        .leastRmse(measurement.before(), after);
  }
}
