package org.changebound.segment.model;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;

/**
 * The marginal likelihood of binomial counts, such as 0/1 outcomes. The chance of the rarer outcome
 * has a mixture of Beta laws: two about its mean, and a uniform one.
 */
final class OutcomeEvidence implements Evidence {
  private static final double[] WEIGHTS = {0.4, 0.3, 0.3};
  // The strength of each of the first two Beta priors, as a count of the rarer outcome.
  private static final double[] SHAPES = {1, 8};

  private final RunningTotals totals;
  private final double ceiling;
  private final double[] passes = {0, 0, 1};
  private final double[] fails = {0, 0, 1};
  private final double[] constants = new double[WEIGHTS.length];

  /** The ceiling is the number of trials in a unit of exposure. */
  OutcomeEvidence(RunningTotals totals, double ceiling) {
    this.totals = totals;
    this.ceiling = ceiling;
    double chance = (totals.count(0, rows()) + 0.5) / (ceiling * totals.exposure(0, rows()) + 1);
    for (int c = 0; c < SHAPES.length; c++) {
      double trials = SHAPES[c] / Math.min(chance, 1 - chance);
      passes[c] = trials * chance;
      fails[c] = trials * (1 - chance);
    }
    Arrays.setAll(constants, c -> FastMath.log(WEIGHTS[c]) - logBeta(passes[c], fails[c]));
  }

  @Override
  public RunningTotals totals() {
    return totals;
  }

  @Override
  public double logMass(int start, int end, double burstOdds) {
    double passed = totals.count(start, end);
    double failed = Math.max(0, ceiling * totals.exposure(start, end) - passed);
    int widest = WEIGHTS.length - 1;
    double log =
        constants[widest]
            + logBeta(passes[widest] + passed, fails[widest] + failed)
            + FastMath.log(1 + burstOdds / WEIGHTS[widest]);
    for (int c = 0; c < widest; c++) {
      double other = constants[c] + logBeta(passes[c] + passed, fails[c] + failed);
      log = Math.max(log, other) + FastMath.log(1 + FastMath.exp(-Math.abs(log - other)));
    }
    return log;
  }

  private static double logBeta(double a, double b) {
    return GammaFunctions.logGamma(a) + GammaFunctions.logGamma(b) - GammaFunctions.logGamma(a + b);
  }
}
