package org.changebound.plan;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.util.FastMath;
import org.changebound.study.bound.limit.FixedRates;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to time a change to a wanted RMSE.
 *
 * @param factor on both rates; under 1 if the target is met, and null if none will do
 * @param rateUp the least rate above the first that will do; null if none will
 * @param rateDown the greatest below it; null if even a fall to 0 will not
 */
public record PrecisionTarget(
    Status status, @Nullable Double factor, @Nullable Double rateUp, @Nullable Double rateDown) {
  // Evidence this weak over the whole window leaves the error of a blind guess.
  private static final double NO_EVIDENCE = 1e-7;
  // A step of this share of a rate's square root is small enough to stand for any smaller one.
  private static final double LEAST_ROOT_STEP = 1e-4;

  public enum Status {
    /** The middle of the window is that near. */
    MET_BY_GUESSING,
    MET,
    REACHABLE,
    /** The rates are equal. */
    OUT_OF_REACH
  }

  static PrecisionTarget of(PlannedMeasurement measurement, double within, double leastRmse) {
    var window = new ObservationPeriod(measurement.duration(), measurement.bin());
    if (within >= window.leastRmse(0, 0)) {
      return new PrecisionTarget(
          Status.MET_BY_GUESSING, 0.0, measurement.before(), measurement.before());
    }
    double before = measurement.before();
    double own = FixedRates.distance(before, measurement.after());
    Supplier<@Nullable Double> factor =
        () -> own == 0 ? null : factorFor(window, within, before, measurement.after());
    var scaled = CompletableFuture.supplyAsync(factor);
    DoubleUnaryOperator rising = d -> window.leastRmse(before, rateAt(before, d, 1));
    double up = distanceFor(window, within, Double.POSITIVE_INFINITY, rising);
    DoubleUnaryOperator falling = d -> window.leastRmse(before, rateAt(before, d, -1));
    Double down =
        window.leastRmse(before, 0) > within
            ? null
            : rateAt(before, distanceFor(window, within, before / 2, falling), -1);
    Status status =
        own == 0 ? Status.OUT_OF_REACH : leastRmse <= within ? Status.MET : Status.REACHABLE;
    return new PrecisionTarget(status, scaled.join(), rateAt(before, up, 1), down);
  }

  /** The factor on two unequal rates that brings the RMSE to the wanted one. */
  private static double factorFor(
      ObservationPeriod window, double within, double before, double after) {
    double own = FixedRates.distance(before, after);
    // Scaling two nearly equal rates would round their difference away. Their counts are as good as
    // normal, so a lower pair at the same distance has the same error.
    double highest = 2 * own / (LEAST_ROOT_STEP * LEAST_ROOT_STEP);
    double first = Math.min(before, highest);
    double second = before > highest ? rateAt(first, own, after > before ? 1 : -1) : after;
    DoubleUnaryOperator scaled = d -> window.leastRmse(first * d / own, second * d / own);
    return distanceFor(window, within, Double.POSITIVE_INFINITY, scaled) / own;
  }

  /** The rate at a Bhattacharyya distance above or below another. */
  private static double rateAt(double rate, double distance, int side) {
    return Math.max(0, rate + side * Math.sqrt(8 * distance * rate) + 2 * distance);
  }

  /** The least distance, up to a given one, at which the RMSE has fallen to the wanted one. */
  private static double distanceFor(
      ObservationPeriod window, double within, double most, DoubleUnaryOperator rmse) {
    Map<Double, Double> known = new HashMap<>();
    UnaryOperator<Double> logRatio =
        at -> FastMath.log(rmse.applyAsDouble(Math.min(FastMath.exp(at), most)) / within + 1e-12);
    UnivariateFunction excess = log -> known.computeIfAbsent(log, logRatio);
    double low = FastMath.log(Math.min(ObservationPeriod.RMSE_TIMES_DISTANCE / within, most));
    double high = low;
    for (double stride = 0.1; excess.value(high) > 0; stride *= 2) {
      low = high;
      high += stride;
    }
    for (double stride = 0.1; excess.value(low) <= 0; stride *= 3) {
      if (FastMath.exp(low) * window.duration() < NO_EVIDENCE) {
        return 0;
      }
      high = low;
      low -= stride;
    }
    return Math.min(
        most, FastMath.exp(new BrentSolver(1e-14, 2e-4, 1e-4).solve(200, excess, low, high)));
  }
}
