package org.changebound.segment.laplace;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;
import org.changebound.segment.model.Noise;

/**
 * The likelihood of each cell's count, given its linear predictor eta: the logarithm of its rate
 * over the mean rate, or for binomial counts that of their odds. Terms in the counts alone are left
 * out.
 */
final class CountLikelihood {
  private final PooledRows cells;
  private final Noise noise;
  private final double share;
  // The mean count of a unit of exposure at eta = 0; for binomial counts, the odds there.
  private final double base;

  /** The part of a negative binomial's log likelihood that does not depend on eta. */
  final double logOfSize;

  CountLikelihood(PooledRows cells, Noise noise) {
    this.cells = cells;
    this.noise = noise;
    share = 1 / noise.dispersion();
    base = noise instanceof Noise.Binomial ? meanOdds() : cells.meanRate * share;
    logOfSize = noise instanceof Noise.NegativeBinomial ? logOfSize() : 0;
  }

  /** Fills each cell's score and observed information: the derivatives of its log likelihood. */
  void linearise(double[] exps, double[] slopes, double[] weights) {
    for (int cell = 0; cell < cells.size; cell++) {
      double count = share * cells.counts[cell];
      double mean = base * cells.exposure[cell] * exps[cell];
      if (cells.exposure[cell] == 0) {
        slopes[cell] = 0;
        weights[cell] = 0;
      } else if (noise instanceof Noise.NegativeBinomial) {
        double size = size(cell);
        double part = 1 / (size + mean);
        slopes[cell] = size * (count - mean) * part;
        weights[cell] = size * mean * (size + count) * part * part;
      } else if (noise instanceof Noise.Binomial) {
        double fails = 1 / (1 + base * exps[cell]);
        double passes = trials(cell) * base * exps[cell] * fails;
        slopes[cell] = count - passes;
        weights[cell] = passes * fails;
      } else {
        slopes[cell] = count - mean;
        weights[cell] = mean;
      }
    }
  }

  double logLikelihood(int cell, double eta, double expEta) {
    if (cells.exposure[cell] == 0) {
      return 0;
    }
    double count = share * cells.counts[cell];
    double mean = base * cells.exposure[cell] * expEta;
    if (noise instanceof Noise.NegativeBinomial) {
      return count * eta - (count + size(cell)) * log1p(mean / size(cell));
    }
    return count * eta
        - (noise instanceof Noise.Binomial ? trials(cell) * log1p(base * expEta) : mean);
  }

  double dispersion() {
    return noise.dispersion();
  }

  double count(int cell) {
    return cells.exposure[cell] == 0 ? 0 : share * cells.counts[cell];
  }

  /**
   * As a function of eta, each law has the form of a binomial one: with the count plus the size as
   * its trials if it is negative binomial, and with infinitely many if it is Poisson.
   */
  double trials(int cell) {
    return noise instanceof Noise.Binomial
        ? noise.ceiling() * cells.exposure[cell]
        : noise instanceof Noise.NegativeBinomial
            ? count(cell) + size(cell)
            : Double.POSITIVE_INFINITY;
  }

  /** For each unit of exposure, known factors and all. */
  double rate(double eta) {
    double scaled = base * FastMath.exp(eta);
    return noise instanceof Noise.Binomial
        ? noise.ceiling() * scaled / (1 + scaled)
        : scaled / share;
  }

  /** A start for Newton's method: each cell's log rate, pooled with its neighbours. */
  double[] roughPredictor() {
    double[] predictor = new double[cells.size];
    for (int cell = 0; cell < cells.size && !(noise instanceof Noise.Binomial); cell++) {
      double count = 0.5;
      double expected = 0.5;
      for (int near = Math.max(0, cell - 1); near < Math.min(cells.size, cell + 2); near++) {
        count += cells.counts[near];
        expected += cells.meanRate * cells.exposure[near];
      }
      predictor[cell] = FastMath.log(count / expected);
    }
    return predictor;
  }

  private double meanOdds() {
    double passes = Arrays.stream(cells.counts).sum();
    return (passes + 0.5) / (noise.ceiling() * Arrays.stream(cells.exposure).sum() - passes + 0.5);
  }

  private double logOfSize() {
    double log = 0;
    for (var kind : cells.kinds().entrySet()) {
      double count = share * kind.getKey().count();
      double size = share * noise.size() * kind.getKey().exposure();
      log +=
          kind.getValue()
              * (GammaFunctions.logGamma(count + size)
                  - GammaFunctions.logGamma(size)
                  - count * FastMath.log(size));
    }
    return log;
  }

  private double size(int cell) {
    return share * noise.size() * cells.sizeExposure[cell];
  }

  /** FastMath's own takes three times as long, for digits that are not needed here. */
  private static double log1p(double x) {
    return x < 1e-3 ? x * (1 - x * (0.5 - x * (1.0 / 3 - x / 4))) : FastMath.log(1 + x);
  }
}
