package org.changebound.study.trial.scenario;

import org.apache.commons.math3.util.FastMath;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.changebound.numeric.GammaFunctions;
import org.changebound.numeric.Logarithms;
import org.changebound.numeric.Stirling;
import org.jspecify.annotations.Nullable;

/**
 * Exact Poisson counts for a rate that changes with every segment.
 *
 * <p>Commons RNG's samplers are built for one rate, and building one for each segment costs more
 * than its draws. Here a rate is split into a grid value, drawn from a shared alias table, and a
 * small remainder, whose events are dropped along the segment at exponential gaps. Past the tables,
 * transformed rejection needs no set-up: algorithm PTRS of Hörmann, Insurance: Mathematics and
 * Economics 12 (1993), which holds for rates from 10.
 */
final class SegmentSampler {
  // A finer grid leaves fewer events to drop, but its tables fall out of the cache.
  private static final int TABLES_PER_UNIT = 4;

  // From here, Stirling's first terms are off by under 1e-9.
  private static final int LEAST_QUICK_COUNT = 150;

  // Filled on demand. A race only builds an equal, immutable table twice.
  private static final @Nullable PoissonAliasTable[] TABLES =
      new PoissonAliasTable[PoissonAliasTable.MAX_RATE * TABLES_PER_UNIT];

  private final UniformRandomProvider random;
  private final ZigguratSampler.Exponential gaps;

  SegmentSampler(UniformRandomProvider random) {
    this.random = random;
    gaps = ZigguratSampler.Exponential.of(random);
  }

  /** Sets counts[from, to) to independent Poisson(rate) draws. */
  void fill(double rate, int[] counts, int from, int to) {
    if (rate >= PoissonAliasTable.MAX_RATE) {
      fillByRejection(rate, counts, from, to);
      return;
    }
    int index = (int) (rate * TABLES_PER_UNIT);
    double gridRate = (double) index / TABLES_PER_UNIT;
    PoissonAliasTable table = TABLES[index];
    if (table == null) {
      table = new PoissonAliasTable(gridRate);
      TABLES[index] = table;
    }
    table.fill(random, counts, from, to);

    double meanGap = 1 / (rate - gridRate);
    for (double at = from + meanGap * gaps.sample(); at < to; at += meanGap * gaps.sample()) {
      counts[(int) at]++;
    }
  }

  private void fillByRejection(double rate, int[] counts, int from, int to) {
    double b = 0.931 + 2.53 * Math.sqrt(rate);
    double a = -0.059 + 0.02483 * b;
    double hatScale = 1.1239 + 1.1328 / (b - 3.4);
    double squeeze = 0.9277 - 3.6224 / (b - 2);
    double logRate = FastMath.log(rate);
    for (int t = from; t < to; ) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double edge = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / edge + b) * u + rate + 0.43);
      boolean accepted =
          (edge >= 0.07 && v <= squeeze)
              || (count >= 0
                  && isUnderMass(v * hatScale / (a / (edge * edge) + b), count, rate, logRate));
      if (accepted) {
        counts[t++] = (int) count;
      }
    }
  }

  /**
   * Whether a height is under a count's probability. Quick logarithms decide where they can. The
   * close calls go to the slow ones, whose verdicts the series of a seed rest on.
   */
  private static boolean isUnderMass(double height, double count, double rate, double logRate) {
    double power = count * logRate;
    if (count >= LEAST_QUICK_COUNT && height * Logarithms.MOST > 1) {
      double margin = power - rate - Stirling.logGamma(count + 1) + Logarithms.of(1 / height);
      if (Math.abs(margin) > 1e-8 + 1e-13 * power) {
        return margin > 0;
      }
    }
    return FastMath.log(height) < power - rate - GammaFunctions.logGamma(count + 1);
  }
}
