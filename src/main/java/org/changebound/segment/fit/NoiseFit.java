package org.changebound.segment.fit;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.GammaFunctions;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.MixtureEvidence;
import org.changebound.segment.model.NeighbourPairs;
import org.changebound.segment.model.Noise;
import org.changebound.segment.model.RatePrior;
import org.changebound.segment.model.RunningTotals;
import org.changebound.segment.search.ChangeSearch;
import org.changebound.segment.series.Observations;

/** The noise of a series, fitted together with its changes. */
public record NoiseFit(Noise noise, ChangeSearch search) {
  // What overdispersion must gain in log likelihood before it is believed.
  private static final double LEAST_GAIN = 3.5;
  private static final int MOST_ROUNDS = 4;
  // In a longer series, clear overdispersion skips the Poisson fit, which would be slow: it could
  // find a change in every few rows.
  private static final int ALWAYS_TRY_POISSON = 20_000;

  /** A kind of row, which many rows share. */
  private record Kind(long count, double exposure) {}

  public static NoiseFit given(
      RunningTotals totals, RatePrior prior, ChangePrior places, Noise noise) {
    return new NoiseFit(noise, ChangeSearch.run(noise.evidence(totals, prior), places));
  }

  /**
   * Starts from the scatter between neighbouring rows, which changes can only inflate, and takes
   * turns between the changes and the negative binomial's size.
   *
   * @param factor of every count, which is taken out first
   */
  public static NoiseFit of(
      Observations data, RunningTotals totals, RatePrior prior, ChangePrior places, double factor) {
    Noise plain = new Noise.Poisson(factor);
    double size = new NeighbourPairs(data, 1).negativeBinomialSize(factor);
    if (!Double.isFinite(size)) {
      return given(totals, prior, places, plain);
    }
    Map<Kind, Integer> kinds = new HashMap<>();
    IntStream.range(0, data.rows())
        .filter(row -> data.counts()[row] > 0)
        .forEach(
            row ->
                kinds.merge(new Kind(data.counts()[row], data.exposure()[row]), 1, Integer::sum));
    NoiseFit fit = given(totals, prior, places, Noise.of(factor, size));
    for (int round = 0; round < MOST_ROUNDS; round++) {
      int[] edges = fit.search.edges();
      ToDoubleFunction<Noise> likelihood =
          noise ->
              logRows(kinds, noise) + logSegments(new MixtureEvidence(totals, prior, noise), edges);
      double centre = FastMath.log(fit.noise.size());
      UnivariatePointValuePair best =
          new BrentOptimizer(1e-6, 0.02)
              .optimize(
                  new MaxEval(100),
                  GoalType.MAXIMIZE,
                  new UnivariateObjectiveFunction(
                      log -> likelihood.applyAsDouble(Noise.of(factor, FastMath.exp(log)))),
                  new SearchInterval(centre - 4, centre + 9, centre));
      if (best.getValue() < likelihood.applyAsDouble(plain) + LEAST_GAIN) {
        return fit.refitted(totals, prior, plain);
      }
      if (Math.abs(best.getPoint() - centre) < 0.05) {
        break;
      }
      fit = fit.refitted(totals, prior, Noise.of(factor, FastMath.exp(best.getPoint())));
    }
    if (data.rows() <= ALWAYS_TRY_POISSON) {
      NoiseFit poisson = given(totals, prior, places, plain);
      if (poisson.logEvidence(kinds) + LEAST_GAIN > fit.logEvidence(kinds)) {
        return poisson;
      }
    }

    return fit.constantExcess(data, totals)
        .map(noise -> given(totals, prior, places, noise))
        .orElse(fit);
  }

  /** Many changes look like overdispersion, so the two fits may differ widely in their number. */
  private double logEvidence(Map<Kind, Integer> kinds) {
    return search.logWeight()
        + search.weights().prior().logAllowance(search.lastRows())
        + logRows(kinds, noise);
  }

  /** A long series goes on from the changes that are known, which saves most of a search. */
  private NoiseFit refitted(RunningTotals totals, RatePrior prior, Noise other) {
    ChangePrior places = search.weights().prior();
    if (totals.rows() <= ALWAYS_TRY_POISSON) {
      return given(totals, prior, places, other);
    }
    var evidence = new MixtureEvidence(totals, prior, other);
    return new NoiseFit(other, ChangeSearch.from(evidence, places, search.edges().clone()));
  }

  /** Quasi-Poisson noise, if that clearly fits better than a negative binomial. */
  private Optional<Noise> constantExcess(Observations data, RunningTotals totals) {
    var asGrowing = new DoubleSummaryStatistics();
    var asConstant = new DoubleSummaryStatistics();
    double logExcesses = 0;
    int[] edges = search.edges();
    for (int k = 1; k < edges.length; k++) {
      double rate = totals.rate(edges[k - 1], edges[k]);
      for (int row = edges[k - 1]; row < edges[k]; row++) {
        double mean = rate * data.exposure()[row];
        if (mean >= 1 && edges[k] - edges[k - 1] >= 10) {
          double pearson =
              ((double) data.counts()[row] - mean) * ((double) data.counts()[row] - mean) / mean;
          asConstant.accept(pearson);
          asGrowing.accept(pearson / noise.excessAt(rate));
          logExcesses += FastMath.log(noise.excessAt(rate));
        }
      }
    }
    double gain =
        (logExcesses
                + (double) asGrowing.getCount()
                    * FastMath.log(asGrowing.getAverage() / asConstant.getAverage()))
            / 2;
    return gain > 2 * LEAST_GAIN
        ? Optional.of(new Noise.Poisson(Math.max(1, asConstant.getAverage())))
        : Optional.empty();
  }

  private static double logSegments(MixtureEvidence evidence, int[] edges) {
    return IntStream.range(1, edges.length)
        .mapToDouble(k -> evidence.logMass(edges[k - 1], edges[k]))
        .sum();
  }

  /** The part of the likelihood that the segments' evidence leaves out. */
  private static double logRows(Map<Kind, Integer> kinds, Noise noise) {
    double log = 0;
    for (var kind : kinds.entrySet()) {
      double count = (double) kind.getKey().count / noise.dispersion();
      double exposure = kind.getKey().exposure / noise.dispersion();
      log +=
          kind.getValue()
              * (noise instanceof Noise.NegativeBinomial
                  ? GammaFunctions.logGamma(count + noise.size() * exposure)
                      - GammaFunctions.logGamma(noise.size() * exposure)
                  : count * FastMath.log(exposure));
    }
    return log;
  }
}
