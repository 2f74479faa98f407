package org.changebound.study.bound.limit;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.changebound.base.Heartbeat;

/**
 * The least mean square error of a change's place when both rates are known: the sum over places a
 * of the integral of exp(-u) Left(u, a-1) Right(u, m-a), over m. See docs/method.md.
 */
public final class FixedRates {
  /**
   * A safety margin for the quadrature in u, for the stride, and for the walks that are cut off.
   */
  public static final double SAFETY = LaplaceQuadrature.ERROR + 2e-4;

  // A walk's contribution falls as exp(-Bhattacharyya distance) with each sample, down to this.
  private static final double FADED = 14;
  private static final double LEAST_RATE = 1e-200;

  private FixedRates() {}

  /** The error for a change that is uniform on so many places. */
  public static double mse(
      double before, double after, int places, int mostSteps, Heartbeat heartbeat) {
    return mse(before, after, places, size -> size == places ? 1 : 0, places, mostSteps, heartbeat);
  }

  /**
   * The mean error over a distribution of the number of places, from fewest to most. Where the
   * walks would take more than the given steps, a genie gives the estimator the place modulo a
   * whole number, which merges that many samples into one and can only lower the error.
   */
  public static double mse(
      double before,
      double after,
      int fewest,
      IntToDoubleFunction law,
      int most,
      int mostSteps,
      Heartbeat heartbeat) {
    double distance = distance(before, after);
    if (distance > 700 || most < 2) {
      return 0;
    }
    double span = Math.min(most - 1, 2 + FADED / distance);
    int merged = (int) Math.ceil(span / mostSteps);
    int steps = (int) Math.ceil(span / merged);
    double early = Math.max(LEAST_RATE, merged * before);
    double late = Math.max(LEAST_RATE, merged * after);
    var left = new RatioWalk(early, late, steps, heartbeat);
    var right = new RatioWalk(late, early, steps, heartbeat);

    // By the number of places that share a residue: how many such residues, over all the places.
    double[] weights = new double[Math.min(most / merged + 2, 2 * steps + 3)];
    double beyond = 0;
    for (int places = fewest; places <= most; places++) {
      for (int extra = 0; extra <= 1; extra++) {
        double weight =
            law.applyAsDouble(places)
                / places
                * (extra == 1 ? places % merged : merged - places % merged);
        int size = places / merged + extra;
        int held = Math.min(size, weights.length - 1);
        weights[held] += weight;
        // A further place is out of reach of both ends.
        beyond += weight * (size - held);
      }
    }
    double[] rungs = new double[RatioWalk.RUNGS];
    add(rungs, beyond, left.sumsAfter(steps + 1), right.sumsAfter(steps + 1));
    for (int size = 2; size < weights.length; size++) {
      for (int place = 0; place < size && weights[size] > 0; place++) {
        add(rungs, weights[size], left.sumsAfter(place), right.sumsAfter(size - 1 - place));
      }
    }
    double sum = 0;
    for (int rung = 0; rung < rungs.length; rung++) {
      sum +=
          FastMath.exp(-FastMath.exp(RatioWalk.LOG_LEAST_U + rung * LaplaceQuadrature.STEP))
              * rungs[rung];
    }
    return sum * LaplaceQuadrature.STEP * merged * merged * (1 - SAFETY);
  }

  /** The Bhattacharyya distance between a sample at one rate and at the other. */
  public static double distance(double before, double after) {
    // The difference of the roots, without the digits that subtracting them would lose.
    double gap = before == after ? 0 : (before - after) / (Math.sqrt(before) + Math.sqrt(after));
    return gap * gap / 2;
  }

  private static void add(double[] rungs, double weight, double[] left, double[] right) {
    for (int rung = 0; rung < rungs.length; rung++) {
      rungs[rung] += weight * left[2 * rung] * right[2 * rung + 1];
    }
  }
}
