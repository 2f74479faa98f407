package org.changebound.segment.model;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.changebound.numeric.Exponentials;
import org.changebound.numeric.GammaFunctions;
import org.jspecify.annotations.Nullable;

/**
 * The marginal likelihood of any run of rows under a {@link RatePrior}, up to a factor that is the
 * same for every segmentation. For Poisson counts each part is the Gamma-Poisson marginal
 * likelihood. For negative binomial ones, rate / size has the conjugate beta-prime law of shapes
 * alpha and beta * size, which tends to that Gamma prior as the size grows.
 */
public final class MixtureEvidence implements Evidence {
  private static final int MAX_TABLE = 1 << 15;
  private static final double NEGLIGIBLE = 30;

  private final RunningTotals totals;
  private final Noise noise;
  private final double widestWeight;
  private final double[] alpha;
  private final double[] beta;
  private final double[] constant;
  private final double[] logs;
  // Each component's term in the count alone, and in a whole exposure alone; filled on demand.
  private final double[] @Nullable [] byCount;
  private final double[] @Nullable [] byExposure;

  public MixtureEvidence(RunningTotals totals, RatePrior prior, Noise noise) {
    this.totals = totals;
    this.noise = noise;
    alpha = prior.components().stream().mapToDouble(part -> part.gamma().alpha()).toArray();
    beta = prior.components().stream().mapToDouble(part -> part.gamma().beta()).toArray();
    byCount = new double[(int) Math.min(MAX_TABLE, totals.count(0, rows()) + 1)][];
    byExposure = new double[(int) Math.min(MAX_TABLE, totals.exposure(0, rows()) + 1)][];
    widestWeight = prior.components().get(alpha.length - 1).weight();
    logs = new double[alpha.length];
    constant = new double[alpha.length];
    fillLogs(0, 0);
    Arrays.setAll(constant, c -> FastMath.log(prior.components().get(c).weight()) - logs[c]);
  }

  @Override
  public RunningTotals totals() {
    return totals;
  }

  @Override
  public double logMass(int start, int end, double burstOdds) {
    double top = fillLogs(totals.count(start, end), totals.exposure(start, end));
    logs[logs.length - 1] += burstOdds == 0 ? 0 : FastMath.log1p(burstOdds / widestWeight);
    top = Math.max(top, logs[logs.length - 1]);
    double sum = 0;
    for (double log : logs) {
      sum += top - log < NEGLIGIBLE ? Exponentials.ofMinus(top - log) : 0;
    }
    return top + FastMath.log(sum);
  }

  /** Returns the largest. */
  private double fillLogs(double count, double exposure) {
    double[] ofCount = tabulated(byCount, count, true);
    double[] ofExposure = tabulated(byExposure, exposure, false);
    double top = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < logs.length; c++) {
      double shape = alpha[c] + count / noise.dispersion();
      double first = ofCount == null ? countTerm(c, count) : ofCount[c];
      double second = ofExposure == null ? exposureTerm(c, exposure) : ofExposure[c];
      logs[c] =
          constant[c]
              + first
              + (noise instanceof Noise.NegativeBinomial
                  ? second
                      - GammaFunctions.logGamma(shape + noise.size() * inverseScale(c, exposure))
                  : -shape * second);
      top = logs[c] > top ? logs[c] : top;
    }
    return top;
  }

  private double @Nullable [] tabulated(
      double[] @Nullable [] table, double value, boolean isCount) {
    int index = (int) value;
    if (index != value || index >= table.length) {
      return null;
    }
    if (table[index] == null) {
      table[index] = new double[logs.length];
      Arrays.setAll(table[index], c -> isCount ? countTerm(c, value) : exposureTerm(c, value));
    }
    return table[index];
  }

  private double countTerm(int c, double count) {
    return GammaFunctions.logGamma(alpha[c] + count / noise.dispersion());
  }

  private double exposureTerm(int c, double exposure) {
    return noise instanceof Noise.NegativeBinomial
        ? GammaFunctions.logGamma(noise.size() * inverseScale(c, exposure))
        : FastMath.log(inverseScale(c, exposure));
  }

  private double inverseScale(int c, double exposure) {
    return beta[c] + exposure / noise.dispersion();
  }
}
