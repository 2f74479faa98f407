package org.changebound.study.trial.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.changebound.model.Model;
import org.changebound.model.StepPrior;
import org.changebound.numeric.Exponentials;

/**
 * Importance sampling for every parameter at once: a defensive mixture (Hesterberg, 1995) of the
 * prior and of the three kinds of series that carry the errors.
 *
 * <ul>
 *   <li>A {@link ShortSegment} says little of its rate.
 *   <li>A {@link ConfusedShift} leaves a change vague.
 *   <li>A confused shift beside a very short segment lets that segment be missed. Half of these
 *       have their rates at the level where the two priors cross.
 * </ul>
 *
 * <p>It finds few of the errors that need several changes to be hard at once. The shares were set
 * by simulation. A seed's draws rest on them, so they can never change.
 */
final class TargetedProposal implements Proposal {
  /** The prior has at least the inverse of this as its share. */
  static final double LARGEST_WEIGHT = 10;

  private static final double SHORT_SHARE = 0.27;
  private static final double VAGUE_SHARE = 0.38;
  private static final double MISSED_SHARE = 0.25;
  // Of the last two, so much is spread evenly over the shifts, whose chances are only guessed.
  private static final double EVEN_PART = 0.25;
  // Under a smaller sum of two shapes the rates often underflow, which would spoil the weight.
  private static final double LEAST_SHAPES = 0.1;
  private static final double EXP_OF_100 = FastMath.exp(100);

  /** One shift of one change, with its shares of all trials. */
  private record Rung(ConfusedShift usual, ConfusedShift crossing, double vague, double missed) {}

  private final int tau;
  private final TrialStream random;
  private final SegmentSampler poisson;
  private final ExtremeSteps extremeSteps;
  private final ShortSegment[] segments;
  private final Rung[] rungs;
  private final double segmentShare;
  private final double priorShare;

  // Of the last draw: the rung whose counts are to be redrawn, or -1.
  private int drawn;
  private final int[] edges;
  private final long[] sums;

  TargetedProposal(Model model, TrialStream random) {
    this.random = random;
    tau = model.tau();
    poisson = new SegmentSampler(random);
    extremeSteps = new ExtremeSteps(tau, random);
    double[] harmonic = ShortSegment.harmonicSums(model);
    segments = new ShortSegment[model.changes() + 1];
    Arrays.setAll(segments, k -> new ShortSegment(model, k, harmonic, random));
    segmentShare = SHORT_SHARE / segments.length;
    rungs =
        IntStream.range(0, model.changes())
            .filter(
                change ->
                    tau > 1
                        && model.alpha().get(change) + model.alpha().get(change + 1)
                            >= LEAST_SHAPES)
            .boxed()
            .flatMap(change -> ladder(model, change, random).stream())
            .toArray(Rung[]::new);
    priorShare =
        1 - SHORT_SHARE - Arrays.stream(rungs).mapToDouble(rung -> rung.vague + rung.missed).sum();
    edges = new int[model.changes() + 2];
    edges[model.changes() + 1] = model.length();
    sums = new long[model.length() + 1];
  }

  /**
   * A shift's share follows its chance of being confused. A vague change errs more for a longer
   * shift, while a missed segment does not.
   */
  private static List<Rung> ladder(Model model, int change, TrialStream random) {
    List<ConfusedShift> shifts =
        IntStream.iterate(1, h -> h < model.tau(), h -> h * (h < 4 ? 2 : 3))
            .mapToObj(h -> ConfusedShift.of(model, change, h, random))
            .toList();
    double[] vague = new double[shifts.size()];
    double[] missed = new double[shifts.size()];
    for (int i = 0; i < vague.length; i++) {
      int h = shifts.get(i).h;
      double logChance = shifts.get(i).logChance();
      vague[i] =
          logChance
              + 1.5 * FastMath.log(h)
              + FastMath.log(StepPrior.chanceStepsFit(model, change, h));
      missed[i] = logChance - FastMath.log(h);
    }
    toShares(vague, VAGUE_SHARE / model.changes());
    toShares(missed, MISSED_SHARE / model.changes());
    List<Rung> ladder = new ArrayList<>();
    for (int i = 0; i < vague.length; i++) {
      ladder.add(new Rung(shifts.get(i), shifts.get(i).atCrossing(), vague[i], missed[i]));
    }
    return ladder;
  }

  private static void toShares(double[] logs, double total) {
    double top = Arrays.stream(logs).max().orElseThrow();
    Arrays.setAll(logs, i -> FastMath.exp(logs[i] - top));
    double sum = Arrays.stream(logs).sum();
    Arrays.setAll(logs, i -> total * ((1 - EVEN_PART) * logs[i] / sum + EVEN_PART / logs.length));
  }

  @Override
  public void redraw(double[] rates, int[] steps) {
    drawn = -1;
    double left = random.nextDouble();
    for (ShortSegment segment : segments) {
      left -= segmentShare;
      if (left < 0) {
        segment.redraw(rates, steps);
        return;
      }
    }
    for (int i = 0; i < rungs.length; i++) {
      Rung rung = rungs[i];
      left -= rung.vague + rung.missed;
      if (left < 0) {
        boolean missed = -left < rung.missed;
        (missed && random.nextBoolean() ? rung.crossing : rung.usual).redrawRates(rates);
        if (missed) {
          extremeSteps.shortenOneSide(rung.usual.change, steps);
        }
        drawn = random.nextBoolean() ? i : -1;
        return;
      }
    }
  }

  @Override
  public double finish(double[] rates, int[] steps, int[] counts) {
    for (int k = 0; k < steps.length; k++) {
      edges[k + 1] = edges[k] + steps[k];
    }
    if (drawn >= 0) {
      rungs[drawn].usual.redrawCounts(rates, edges, counts, poisson);
    }
    long sum = 0;
    for (int t = 0; t < counts.length; t++) {
      sum += counts[t];
      sums[t + 1] = sum;
    }
    double density = priorShare;
    for (ShortSegment segment : segments) {
      density += segmentShare * segment.ratio(rates, steps);
    }
    for (int i = 0; i < rungs.length; ) {
      int change = rungs[i].usual.change;
      var pair = RatePair.of(rates[change], rates[change + 1]);
      double stepRatio = extremeSteps.oneSideRatio(change, steps);
      for (; i < rungs.length && rungs[i].usual.change == change; i++) {
        density += pair.isPositive() ? density(rungs[i], pair, stepRatio) : 0;
      }
    }
    return 1 / density;
  }

  /** A rung's shares times their densities, over the prior's. */
  private double density(Rung rung, RatePair pair, double stepRatio) {
    double earlier = rung.usual.logRatioOfEarlier(pair, edges, sums);
    double later = rung.usual.logRatioOfLater(pair, edges, sums);
    double missed = rung.missed * stepRatio / 2;
    return (rung.vague + missed) * withCounts(rung.usual.logRatioOfRates(pair), earlier, later)
        + missed * withCounts(rung.crossing.logRatioOfRates(pair), earlier, later);
  }

  /** Half of the draws keep their counts, and a quarter redraw those on either side. */
  private static double withCounts(double logRates, double logEarlier, double logLater) {
    return (2 * exp(logRates) + exp(logRates + logEarlier) + exp(logRates + logLater)) / 4;
  }

  /** Quicker than FastMath's. Under -50 it would add nothing to the prior's share. */
  private static double exp(double x) {
    if (x < -50) {
      return 0;
    }
    return x < 100 ? EXP_OF_100 * Exponentials.ofMinus(100 - x) : FastMath.exp(x);
  }
}
