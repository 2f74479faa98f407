package org.changebound.bench;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** B* on exhaustive sets of h, as whole processes. */
final class CoveringTimes {
  private static final int MOST_VECTORS = 100_000;
  private static final int MODELS_FOR_EACH_K = 3;

  private CoveringTimes() {}

  static void run() throws Exception {
    var random = new SplittableRandom(1);
    double slowest = 0;
    for (int changes = 2; changes <= 12; changes++) {
      int tau = 1 + (int) (Math.pow(MOST_VECTORS, 1.0 / changes) + 1e-9);
      for (int i = 0; i < MODELS_FOR_EACH_K; i++) {
        // Alphas of 2 to 20, to 200 and to 2,000, at largest mean rates of 0.4 to 150.
        double most = 20 * Math.pow(10, i);
        DoubleStream alphas =
            random.doubles(changes + 1, Math.log(2.1), Math.log(most)).map(Math::exp);
        slowest =
            Math.max(
                slowest, time(changes, tau, alphas, most * Math.exp(random.nextDouble(-5, 1))));
      }
    }
    Timing.say("the slowest of those: %.1f s", slowest);
    time(14, 3, random.doubles(15, 3.5, 4.5), 2.8);
    time(20, 3, random.doubles(21, 3.5, 4.5), 2.8);
  }

  private static double time(int changes, int tau, DoubleStream alphas, double beta)
      throws Exception {
    String alpha = alphas.mapToObj(Double::toString).collect(Collectors.joining(","));
    return Commands.time(
        "K = %s, tau = %s".formatted(changes, tau),
        0,
        "bound --length %s --alpha %s --beta %s --bounds covering --workers 2"
            .formatted(changes * tau + 1, alpha, beta));
  }
}
