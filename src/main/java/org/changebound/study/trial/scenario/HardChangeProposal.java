package org.changebound.study.trial.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;

/**
 * Importance sampling in which each change has its own shares of the trials: a mixture of the
 * prior, and of one part for each change and each shift h = 1, 2, 4, ... A part is a {@link
 * ConfusedShift} with {@link ExtremeSteps}. It finds few of the errors that need several changes to
 * be hard at once.
 *
 * <p>{@link RareErrorProposal} has fixed shares and leaves the counts alone; studies' draws are
 * frozen to it.
 */
public final class HardChangeProposal implements Proposal {
  // The prior's index among the shares.
  public static final int PRIOR = 0;

  private final TrialStream random;
  private final SegmentSampler poisson;
  private final ExtremeSteps extremeSteps;
  private final ConfusedShift[] parts;
  private final double[] shares;
  private final PriorSampler source;
  // Of the last draw: its part, each share times its density over the prior's, and running counts.
  private int drawn;
  private final double[] densities;
  private final int[] edges;
  private final long[] sums;

  /** The shares sum to 1, and are laid out as in {@link #evenShares}. */
  public HardChangeProposal(Model model, double[] shares) {
    this.shares = shares;
    random = TrialStream.apartFromStudies(model);
    poisson = new SegmentSampler(random);
    extremeSteps = new ExtremeSteps(model.tau(), random);
    parts =
        shifts(model).stream()
            .map(shift -> ConfusedShift.of(model, shift[0], shift[1], random))
            .toArray(ConfusedShift[]::new);
    densities = new double[shares.length];
    edges = new int[model.changes() + 2];
    edges[model.changes() + 1] = model.length();
    sums = new long[model.length() + 1];
    source = new PriorSampler(model, random, this);
  }

  /** Half for the prior, and the rest alike for all parts. */
  public static double[] evenShares(Model model) {
    int parts = shifts(model).size();
    double[] shares = new double[1 + parts];
    Arrays.fill(shares, 0.5 / Math.max(parts, 1));
    shares[PRIOR] = parts == 0 ? 1 : 0.5;
    return shares;
  }

  /** Each part's change and h. */
  private static List<int[]> shifts(Model model) {
    List<int[]> shifts = new ArrayList<>();
    for (int k = 0; k < model.changes(); k++) {
      // Smaller shapes let the sum underflow, which would spoil the weight. Their errors are not
      // rare.
      boolean tiltable = model.alpha().get(k) + model.alpha().get(k + 1) >= 1;
      for (int h = 1; tiltable && h < 2 * (model.tau() - 1); h *= 2) {
        shifts.add(new int[] {k, h});
      }
    }
    return shifts;
  }

  /**
   * The sampler of this proposal. It depends on the model and the shares, and on no study's seed.
   */
  public PriorSampler source() {
    return source;
  }

  /** Divides an amount among the parts, by their posterior chances of having made the last draw. */
  public void credit(double amount, double[] credits) {
    for (int i = 0; i < credits.length; i++) {
      credits[i] += amount * (densities[i] * source.weight());
    }
  }

  @Override
  public void redraw(double[] rates, int[] steps) {
    drawn = parts.length;
    for (double left = random.nextDouble(); drawn != PRIOR && left >= shares[drawn]; drawn--) {
      left -= shares[drawn];
    }
    if (drawn != PRIOR) {
      parts[drawn - 1].redrawRates(rates);
      extremeSteps.redraw(parts[drawn - 1].change, steps);
    }
  }

  @Override
  public double finish(double[] rates, int[] steps, int[] counts) {
    for (int k = 0; k < steps.length; k++) {
      edges[k + 1] = edges[k] + steps[k];
    }
    if (drawn != PRIOR) {
      parts[drawn - 1].redrawCounts(rates, edges, counts, poisson);
    }
    for (int t = 0; t < counts.length; t++) {
      sums[t + 1] = sums[t] + counts[t];
    }
    densities[PRIOR] = shares[PRIOR];
    double total = shares[PRIOR];
    for (int i = 0; i < parts.length; ) {
      int change = parts[i].change;
      var pair = RatePair.of(rates[change], rates[change + 1]);
      double stepRatio = extremeSteps.ratio(change, steps) * extremeSteps.ratio(change + 1, steps);
      for (; i < parts.length && parts[i].change == change; i++) {
        densities[i + 1] = shares[i + 1] * stepRatio * ratio(parts[i], pair);
        total += densities[i + 1];
      }
    }
    return 1 / total;
  }

  /** A part's density of the rates and the counts, over the prior's. */
  private double ratio(ConfusedShift part, RatePair pair) {
    if (!pair.isPositive()) {
      return 0;
    }
    double logRates = part.logRatioOfRates(pair);
    return (FastMath.exp(logRates + part.logRatioOfEarlier(pair, edges, sums))
            + FastMath.exp(logRates + part.logRatioOfLater(pair, edges, sums)))
        / 2;
  }
}
