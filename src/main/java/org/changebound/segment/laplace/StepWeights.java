package org.changebound.segment.laplace;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.changebound.segment.model.ChangePrior;
import org.changebound.segment.model.JumpPrior;
import org.changebound.segment.model.Jumps;
import org.changebound.segment.model.StepFit;

/**
 * What a fit's steps add to its log weight. The filter gave each a jump from the widest prior, at
 * one place. This puts in the true prior on the jumps, and sums over the places that each could
 * have.
 */
final class StepWeights {
  // The prior share of bursts after which the rate returns to its earlier level.
  private static final double RETURNS = 0.8;

  private StepWeights() {}

  static double log(StepFit<?> fit, Jumps jumps) {
    int[] steps = fit.steps();
    int[] lastRows = fit.lastRows();
    ChangePrior prior = fit.prior();
    double hazard = FastMath.exp(prior.logHazard(prior.lone(lastRows)));
    List<JumpPrior.Jump> seen = new ArrayList<>();
    double[] sizes = new double[steps.length];
    int[] rooms = new int[steps.length];
    double log = prior.logOdds(lastRows);
    boolean closed = false;
    var earlier = new Jumps.Estimate(0, 0);
    for (int k = 0; k < steps.length; k++) {
      Jumps.Estimate jump = jumps.sum(new int[] {steps[k]}, 1);
      Jumps.Estimate net = k == 0 ? jump : jumps.sum(new int[] {steps[k - 1], steps[k]}, 1, 1);
      double variance = jump.variance();
      sizes[k] = Math.abs(jump.mean());
      rooms[k] = fit.rowsBefore(fit.edge(k + 2)) - fit.rowsBefore(fit.edge(k));
      int length = k == 0 ? Integer.MAX_VALUE : lastRows[k] - lastRows[k - 1];
      double ofReturn = 1;
      boolean closes = false;
      if (length <= prior.longestBurst()) {
        // Two close steps move together, and each is known far better given the other.
        variance = jump.varianceGiven(earlier, net);
        sizes[k - 1] = Math.max(sizes[k - 1], Math.abs(net.mean()));
        rooms[k] = Math.min(rooms[k], 4 * length);
        // A step that ends one burst cannot also start the next.
        double share =
            closed ? 0 : RETURNS * prior.burstChance(length) / (hazard + prior.burstChance(length));
        double ratio = returnOverFree(net, jump.mean());
        ofReturn = share * ratio + 1 - share;
        closes = !closed && ratio > 1;
      }
      closed = closes;
      seen.add(
          new JumpPrior.Jump(
              jump.mean() / variance,
              Math.max(0, 1 / variance - 1 / jumps.prior().widest()),
              ofReturn,
              jumps.prior().likeOverWidest(net, jump.mean(), earlier.mean()),
              jumps.prior().likeOverWidest(jump.minus(earlier, net), jump.mean(), earlier.mean())));
      earlier = jump;
    }
    for (int k = 0; k < steps.length; k++) {
      log += jumps.logPlaces(steps[k], sizes[k], rooms[k]);
    }
    return log + jumps.prior().logOverWidest(seen);
  }

  /**
   * The Bayes factor of a second jump that just undoes the first, as Savage and Dickey's ratio of
   * densities. Without that choice, every dip would bring a free change of level.
   *
   * @param net the sum of the two jumps
   */
  private static double returnOverFree(Jumps.Estimate net, double second) {
    // A free jump is taken to be from a prior of about its own size.
    double free = second * second + net.variance();
    return Math.sqrt(free / net.variance())
        * FastMath.exp((second * second / free - net.mean() * net.mean() / net.variance()) / 2);
  }
}
