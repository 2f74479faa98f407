package org.changebound.study.bound.certified;

import java.util.Arrays;
import org.changebound.model.Model;
import org.changebound.model.Parameter;
import org.changebound.study.trial.scenario.HardChangeProposal;

/**
 * How an epoch's trials are drawn and counted. It is learnt from earlier epochs alone, so it
 * decides how tight the floor is, and never whether it holds.
 *
 * @param shares of the proposal
 * @param caps for each parameter, the most that one trial adds to its capped sum
 * @param urgency what a parameter's squared value counts for when the next shares are chosen; over
 *     all parameters, that is 1 for a typical trial
 */
public record ProposalTuning(double[] shares, double[] caps, double[] urgency) {
  // A defensive mixture: this much of the even shares is kept, which bounds every weight by 20.
  private static final double DEFENCE = 0.1;
  // New shares count for as much as the old ones once an epoch has so many trials for each.
  private static final double TRIALS_PER_SHARE = 30;
  // A value past about this times the mean times the root of the trials lowers the limit, as it
  // adds more to the spread than to the mean.
  private static final double CAP_FACTOR = 2;
  // Trials go to parameters by their squared coefficient of variation, capped at these values.
  private static final double MOST_CLAIM = 50;
  private static final double MOST_CLAIM_IF_TINY = 5;
  // A change that is misplaced less than once in a thousand series.
  private static final double TINY_MSE = 1e-3;

  static ProposalTuning first(Model model) {
    double[] caps = new double[model.dimension()];
    Arrays.fill(caps, Double.MAX_VALUE);
    return new ProposalTuning(HardChangeProposal.evenShares(model), caps, new double[caps.length]);
  }

  /**
   * The tuning after an epoch.
   *
   * @param credits what each share earned in that epoch
   * @param exact the part of each parameter's error that is not simulated
   */
  ProposalTuning next(Model model, double[] exact, VarianceSums all, double[] credits) {
    double[] newCaps = new double[caps.length];
    double[] newUrgency = new double[caps.length];
    double claims = 0;
    for (Parameter parameter : Parameter.all(model)) {
      int i = parameter.index();
      double mean = all.whole().mean(i, all.trials());
      newCaps[i] =
          mean == 0 ? Double.MAX_VALUE : CAP_FACTOR * mean * Math.sqrt((double) all.trials());
      if (all.capped().mean(i, all.trials()) > 0) {
        double meanSquare = all.capped().squares()[i] / (double) all.trials();
        double mse = exact[i] + mean;
        boolean tiny = parameter.isChange() && mse < TINY_MSE;
        double claim = Math.min(meanSquare / mse / mse, tiny ? MOST_CLAIM_IF_TINY : MOST_CLAIM);
        newUrgency[i] = claim / meanSquare;
        claims += claim;
      }
    }
    for (int i = 0; claims > 0 && i < newUrgency.length; i++) {
      newUrgency[i] /= claims;
    }
    return new ProposalTuning(sharesAfter(model, all.trials() / 2, credits), newCaps, newUrgency);
  }

  /**
   * A share grows with its part in the squared values, which lowers their variance. This is the
   * population Monte Carlo of Douc, Guillin, Marin and Robert (2007), damped.
   */
  private double[] sharesAfter(Model model, long epochTrials, double[] credits) {
    double total = Arrays.stream(credits).sum();
    if (!(total > 0 && Double.isFinite(total))) {
      return shares;
    }
    double trust = (double) epochTrials / ((double) epochTrials + TRIALS_PER_SHARE * shares.length);
    double[] even = HardChangeProposal.evenShares(model);
    double[] next = new double[shares.length];
    Arrays.setAll(
        next,
        i ->
            (1 - trust) * shares[i]
                + trust * (DEFENCE * even[i] + (1 - DEFENCE) * credits[i] / total));
    return next;
  }
}
